package dev.varve.ports.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A key and its value. */
@SuppressWarnings("ArrayRecordComponent") // equals and hashCode compare the array's content
public record Entry(Key key, byte[] value) {
  /** What this entry counts toward {@link Scan#maxBytes}: its stored key and its value. */
  public int size() {
    return key.stored().length + value.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Entry entry
        && key.equals(entry.key)
        && Arrays.equals(value, entry.value);
  }

  @Override
  public int hashCode() {
    return 31 * key.hashCode() + Arrays.hashCode(value);
  }

  @Override
  public String toString() {
    return key + " (" + value.length + " bytes)";
  }
}
