package dev.varve.error.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.OptionSpelling;

/**
 * The refusals that name an option and can come from a server. An error on the wire has no field
 * for the option, so a client recognises these by their code and their fixed first and last words.
 * The text in between, which quotes the user's names, is never searched or changed.
 */
public enum OptionRefusal {
  BREAKING_CHANGE(
      ErrorCode.INCOMPATIBLE_SCHEMA,
      "Cannot ",
      ". Pass %s to do it all the same.",
      CallerOption.ALLOW_BREAKING),
  UNSIGNED_RULES(
      ErrorCode.INVALID_ARGUMENT,
      "Cannot load rule set ",
      ". Sign it with `varve rules sign`, or pass %s.",
      CallerOption.ALLOW_UNSIGNED);

  private final ErrorCode code;
  private final String start;
  private final String ending;
  private final CallerOption option;

  OptionRefusal(ErrorCode code, String start, String ending, CallerOption option) {
    this.code = code;
    this.start = start;
    this.ending = ending;
    this.option = option;
  }

  /** The refusal, where {@code what} follows its first words. */
  public VarveException of(String what, String why) {
    return withEnding(start + what + ": " + why);
  }

  public boolean wrote(ErrorCode sent, String message) {
    return sent == code
        && message.startsWith(start)
        && message.endsWith(ending(OptionSpelling.WIRE));
  }

  public VarveException rebuild(String message) {
    return withEnding(
        message.substring(0, message.length() - ending(OptionSpelling.WIRE).length()));
  }

  private VarveException withEnding(String text) {
    return new OptionException(code, spelling -> text + ending(spelling));
  }

  private String ending(OptionSpelling spelling) {
    return ending.formatted(option.in(spelling));
  }
}
