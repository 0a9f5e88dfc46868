package dev.varve.storage.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.store.StoreException;

/**
 * Translates a {@link StoreException} into a {@link VarveException} with the matching error code.
 */
public final class StoreFailures {
  private StoreFailures() {}

  public static VarveException translate(StoreException failure) {
    return new VarveException(code(failure), String.valueOf(failure.getMessage()), failure);
  }

  private static ErrorCode code(StoreException failure) {
    if (failure instanceof StoreException.OutcomeUnknown) {
      return ErrorCode.OUTCOME_UNKNOWN;
    } else if (failure instanceof StoreException.TooLarge) {
      return ErrorCode.TOO_LARGE;
    } else if (failure instanceof StoreException.Corrupt
        || failure instanceof StoreException.LogKeyExists) {
      // Log keys are numbered from state that is read under the same lock, so one that exists
      // means that the state was changed from outside.
      return ErrorCode.CORRUPT;
    }
    return ErrorCode.UNAVAILABLE;
  }
}
