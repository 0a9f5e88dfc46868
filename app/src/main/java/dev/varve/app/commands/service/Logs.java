package dev.varve.app.commands.service;

import java.util.logging.Level;
import java.util.logging.Logger;

/** The log of a command that serves. It goes to standard error. */
public final class Logs {
  private Logs() {}

  /** Turns on warnings and errors, which other commands do without. */
  public static void show(boolean debug) {
    Logger.getLogger("").setLevel(debug ? Level.INFO : Level.WARNING);
  }
}
