package dev.varve.app.server.auth;

import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Keeps the log of refusals out of the build's output, for a test that provokes hundreds. */
final class RefusalLogSilencer implements BeforeAllCallback, AfterAllCallback {
  private static final Logger REFUSALS = Logger.getLogger("dev.varve.refusals");

  @Override
  public void beforeAll(ExtensionContext context) {
    REFUSALS.setLevel(Level.OFF);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    REFUSALS.setLevel(null);
  }
}
