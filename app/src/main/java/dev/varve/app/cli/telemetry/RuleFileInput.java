package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CommandContext;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.telemetry.spi.RuleFile;

/**
 * A file of telemetry rules, read and parsed by the command line so that an error can name the
 * file.
 */
record RuleFileInput(String text, RuleFile parsed) {
  static RuleFileInput read(CommandContext call, String argument) {
    TextFile file = call.files().named(argument);
    String text = file.readAll(VarveLimits.RULE_SET_BYTES);
    try {
      return new RuleFileInput(text, RuleFile.parse(text));
    } catch (VarveException malformed) {
      throw file.withFileName(malformed);
    }
  }
}
