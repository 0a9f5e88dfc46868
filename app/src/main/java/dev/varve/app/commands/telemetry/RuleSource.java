package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Invocation;
import dev.varve.app.files.TextFile;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Limits;
import dev.varve.telemetry.internal.rules.RuleFile;

/**
 * A file of telemetry rules, read and parsed by the command line so that an error can name the
 * file.
 */
record RuleSource(String text, RuleFile parsed) {
  static RuleSource read(Invocation call, String argument) {
    TextFile file = call.files().named(argument);
    String text = file.readAll(Limits.RULE_SET_BYTES);
    try {
      return new RuleSource(text, RuleFile.parse(text));
    } catch (VarveException malformed) {
      throw file.blame(malformed);
    }
  }
}
