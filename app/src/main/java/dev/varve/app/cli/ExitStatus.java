package dev.varve.app.cli;

import dev.varve.app.json.HttpStatusCodes;
import dev.varve.error.ErrorCode;

/** The exit status of a command. */
public enum ExitStatus {
  DONE(0),
  /** The command ran and found a problem, such as lint findings, drift or a broken hash chain. */
  FOUND(1),
  /** Wrong usage, a bad input file, or a request that the store turned down. */
  REFUSED(2),
  /** The store or the server failed. */
  FAILED(3),
  /**
   * The reader closed the output pipe, as {@code head} does. 141 is how a shell reports SIGPIPE.
   */
  PIPE_CLOSED(141);

  private final int status;

  ExitStatus(int status) {
    this.status = status;
  }

  public int status() {
    return status;
  }

  public static ExitStatus foundIf(boolean found) {
    return found ? FOUND : DONE;
  }

  static ExitStatus of(ErrorCode code) {
    return HttpStatusCodes.httpStatus(code) < 500 ? REFUSED : FAILED;
  }
}
