package dev.varve.app.cli.records;

import dev.varve.app.input.rows.FileRow;
import dev.varve.app.input.rows.RowFile;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.records.Row;
import dev.varve.records.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Writes a file's rows in order, a batch at a time. A failure says which of them were written. */
final class RowBatchWriter {
  private static final int ROWS = 1_000;
  private static final int CHARACTERS = VarveLimits.MIB;

  /** Whether a row may replace the one that has its key. */
  enum Mode {
    PUT,
    INSERT
  }

  private final Table<Row> table;
  private final Mode mode;
  private final TextFile file;
  private final LongConsumer progress;
  private final List<FileRow> waiting = new ArrayList<>();
  private long waitingCharacters;
  private long written;
  private long lastLineWritten;

  RowBatchWriter(Table<Row> table, Mode mode, TextFile file, LongConsumer progress) {
    this.table = table;
    this.mode = mode;
    this.file = file;
    this.progress = progress;
  }

  /** Returns how many rows there were. */
  long write(RowFile rows) {
    try {
      rows.forEach(this::add);
      flush();
      return written;
    } catch (VarveException e) {
      VarveException told = new VarveException(e.code(), e.getMessage() + " " + outcome(e), e);
      e.context().forEach(told::with);
      throw told;
    }
  }

  private void add(FileRow row) {
    waiting.add(row);
    waitingCharacters += row.characters();
    if (waiting.size() == ROWS || waitingCharacters >= CHARACTERS) {
      flush();
    }
  }

  private void flush() {
    if (!waiting.isEmpty()) {
      put(waiting);
    }
    waiting.clear();
    waitingCharacters = 0;
  }

  private void put(List<FileRow> batch) {
    try {
      List<Row> rows = batch.stream().map(FileRow::row).toList();
      if (mode == Mode.INSERT) {
        table.insertAll(rows);
      } else {
        table.putAll(rows);
      }
    } catch (VarveException e) {
      String place =
          batch.size() == 1 && e.code() == ErrorCode.TOO_LARGE ? "1" : e.context().get("row");
      if (place != null) {
        throw locate(e, batch, Integer.parseInt(place));
      }
      if (e.code() != ErrorCode.TOO_LARGE) {
        throw e;
      }
      // Index entries and defaults count towards a transaction, and the file shows neither.
      put(batch.subList(0, batch.size() / 2));
      put(batch.subList(batch.size() / 2, batch.size()));
      return;
    }
    written += batch.size();
    lastLineWritten = batch.get(batch.size() - 1).line();
    progress.accept(batch.size());
  }

  /** The domain counts rows within the batch, and people count them within the file. */
  private VarveException locate(VarveException e, List<FileRow> batch, int place) {
    long line = batch.get(place - 1).line();
    String message =
        e.getMessage().replaceFirst("\\brow " + place + "\\b", "row " + (written + place));
    VarveException located =
        new VarveException(e.code(), file.name() + ", line " + line + ": " + message, e);
    e.context().forEach(located::with);
    return located.with("row", written + place).with("file", file.name()).with("line", line);
  }

  private String outcome(VarveException e) {
    boolean unknown =
        e.code() == ErrorCode.OUTCOME_UNKNOWN || e.code() == ErrorCode.DEADLINE_EXCEEDED;
    String doubt =
        "may or may not have been written; "
            + (mode == Mode.PUT
                ? "it is safe to put the file again."
                : "check it before you go on.");
    if (written == 0) {
      return unknown ? "The first batch " + doubt : "No rows were written.";
    }
    return "Rows 1 to "
        + written
        + " (up to the one on line "
        + lastLineWritten
        + ") were written, and "
        + (unknown ? "the next batch " + doubt : "none after them.");
  }
}
