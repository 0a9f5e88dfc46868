package dev.varve.lint.internal;

import dev.varve.lint.spi.LintListener;

/** Sends lint's warnings and notes to the application's log. */
public final class LoggingListener implements LintListener {
  private static final System.Logger LOG = System.getLogger("dev.varve.lint");

  @Override
  public void warn(String message) {
    LOG.log(System.Logger.Level.WARNING, message);
  }

  @Override
  public void note(String message) {
    LOG.log(System.Logger.Level.INFO, message);
  }
}
