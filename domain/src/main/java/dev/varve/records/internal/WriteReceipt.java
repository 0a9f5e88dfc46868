package dev.varve.records.internal;

import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.commit.internal.ReceiptIndex;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.records.Row;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.WriteResultValue;
import dev.varve.schema.ColumnType;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What an idempotency key remembers of a write: its counts and ledger entry, and the rows that its
 * updates returned.
 *
 * <p>Erasing a private row also erases the receipts that hold it: see {@link ReceiptIndex}.
 */
final class WriteReceipt implements ReceiptCodec<WriteResult> {
  static final WriteReceipt CODEC = new WriteReceipt();

  private WriteReceipt() {}

  @Override
  public void write(ByteWriter out, WriteResult result) {
    out.count(result.written()).count(result.deleted()).count(result.seq().orElse(0));
    if (!result.updated().isEmpty()) {
      writeRows(out, result.updated());
    }
  }

  private static void writeRows(ByteWriter out, List<Row> rows) {
    out.list(
        rows,
        (each, row) ->
            each.list(
                row.toMap().entrySet(),
                (cell, entry) -> writeValue(cell.text(entry.getKey()), entry.getValue())));
  }

  /** A stored number does not say its class, so a letter does. */
  private static void writeValue(ByteWriter out, @Nullable Object value) {
    StoredValues.write(
        out.octet(value instanceof Integer ? 'i' : value instanceof BigInteger ? 'u' : '-'), value);
  }

  @Override
  public WriteResult read(ByteReader in) {
    return new WriteResultValue(
        in.count(),
        in.count(),
        LongStream.of(in.count()).filter(seq -> seq > 0).findFirst(),
        in.hasMore() ? in.list(WriteReceipt::readRow) : List.of(),
        null);
  }

  private static Row readRow(ByteReader in) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (int left = in.smallCount(); left > 0; left--) {
      String column = in.text();
      int letter = in.octet();
      Object value = StoredValues.read(in);
      values.put(
          column,
          letter == '-'
              ? value
              : RowCodec.asType(value, letter == 'i' ? ColumnType.INT32 : ColumnType.UINT64));
    }
    return Row.of(values);
  }
}
