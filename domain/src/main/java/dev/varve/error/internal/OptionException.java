package dev.varve.error.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.OptionSpelling;
import java.util.function.Function;

/** A failure whose message names an option, and so has one text for each {@link OptionSpelling}. */
public final class OptionException extends VarveException {
  private static final long serialVersionUID = 1L;

  private final String onCommandLine;
  private final String onWire;

  public OptionException(ErrorCode code, Function<OptionSpelling, String> message) {
    super(code, message.apply(OptionSpelling.JAVA));
    onCommandLine = message.apply(OptionSpelling.COMMAND_LINE);
    onWire = message.apply(OptionSpelling.WIRE);
  }

  public String message(OptionSpelling spelling) {
    return switch (spelling) {
      case COMMAND_LINE -> onCommandLine;
      case WIRE -> onWire;
      case JAVA -> getMessage();
    };
  }
}
