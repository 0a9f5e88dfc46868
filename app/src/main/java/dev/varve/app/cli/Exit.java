package dev.varve.app.cli;

import dev.varve.app.json.Problems;
import dev.varve.error.ErrorCode;

/** How a command ends. */
public enum Exit {
  DONE(0),
  /** It ran and found something: findings, drift, a broken chain. */
  FOUND(1),
  /** Wrong usage, a bad input file, or a request that the store turned down. */
  REFUSED(2),
  /** The store or the server failed. */
  FAILED(3),
  /** Whoever read the output has gone, as {@code head} does. A shell reports SIGPIPE so. */
  PIPE_CLOSED(141);

  private final int status;

  Exit(int status) {
    this.status = status;
  }

  public int status() {
    return status;
  }

  public static Exit foundIf(boolean found) {
    return found ? FOUND : DONE;
  }

  static Exit of(ErrorCode code) {
    return Problems.httpStatus(code) < 500 ? REFUSED : FAILED;
  }
}
