package dev.varve.error.spi;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.OptionException;
import dev.varve.error.internal.OptionRefusal;

/**
 * How an interface spells the options that an error's message names. {@link
 * VarveException#getMessage} has the {@link #JAVA} spelling, so the command line and the server
 * show {@link #messageOf} instead.
 */
public enum OptionSpelling {
  /** A flag, such as {@code --allow-breaking}. */
  COMMAND_LINE,
  /** An HTTP parameter or a gRPC field, such as {@code allow_breaking}. */
  WIRE,
  /** A Java method or parameter, such as {@code allowBreaking}. */
  JAVA;

  /** The failure's message in this spelling. Nothing differs but the options that Varve named. */
  public String messageOf(VarveException failure) {
    return failure instanceof OptionException named ? named.message(this) : failure.getMessage();
  }

  /** Rebuilds a failure that a server sent, so that its message has every spelling again. */
  public static VarveException fromWire(ErrorCode code, String message) {
    for (OptionRefusal refusal : OptionRefusal.values()) {
      if (refusal.wrote(code, message)) {
        return refusal.rebuild(message);
      }
    }
    return new VarveException(code, message);
  }
}
