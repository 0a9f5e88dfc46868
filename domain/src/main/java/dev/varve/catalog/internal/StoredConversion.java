package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.ExactConversion;

/**
 * Says that the rows of some generations hold a column in a type that it no longer has. Changing a
 * type rewrites no row: each such row is converted whenever it is read.
 *
 * @param since the first generation whose rows need the conversion
 * @param until the first generation after that whose rows do not
 */
public record StoredConversion(long since, long until, ColumnType from, ColumnType to) {
  /**
   * A value that does not convert is returned as it is. Only a row that a backfill has yet to check
   * can hold one.
   */
  Object apply(long generation, Object value) {
    Object converted =
        generation >= since && generation < until ? ExactConversion.convert(value, from, to) : null;
    return converted == null ? value : converted;
  }

  void encode(ByteWriter out) {
    out.count(since).count(until).text(from.toString()).text(to.toString());
  }

  static StoredConversion decode(ByteReader in) {
    try {
      return new StoredConversion(
          in.count(), in.count(), ColumnType.parse(in.text()), ColumnType.parse(in.text()));
    } catch (InvalidValueException notAType) {
      throw in.damaged();
    }
  }
}
