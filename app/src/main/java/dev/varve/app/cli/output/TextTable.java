package dev.varve.app.cli.output;

import dev.varve.error.spi.VarveLimits;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Defines the columns of an aligned text table, and prints items in it.
 *
 * @param <T> the item that one line shows
 */
public final class TextTable<T> {
  /** Lines held back to size the columns. Later ones can only widen them, so a list streams. */
  private static final int SIZING_LINES = 1_000;

  /** A longer cell is printed whole, but does not push every other line apart. */
  private static final int WIDEST_PADDING = 80;

  private record Field<T>(
      String heading,
      Function<T, ? extends @Nullable Object> value,
      Function<T, TextStyle> style) {}

  private final List<Field<T>> fields = new ArrayList<>();

  /** Adds a column. A null value leaves its cell empty. */
  public TextTable<T> column(String heading, Function<T, ? extends @Nullable Object> value) {
    return column(heading, value, item -> TextStyle.PLAIN);
  }

  public TextTable<T> column(
      String heading, Function<T, ? extends @Nullable Object> value, Function<T, TextStyle> style) {
    fields.add(new Field<>(heading, value, style));
    return this;
  }

  /**
   * Prints the heading and the items, or nothing if there are none. Returns how many it printed.
   */
  long print(Iterator<T> items, boolean colour, Consumer<String> lines) {
    int[] widths = new int[fields.size()];
    List<String> headings = fields.stream().map(Field::heading).toList();
    widen(widths, headings);
    long printed = 0;
    while (items.hasNext()) {
      List<T> held = new ArrayList<>();
      long characters = 0;
      while (held.size() < SIZING_LINES
          && characters < VarveLimits.REQUEST_BYTES
          && items.hasNext()) {
        T item = items.next();
        held.add(item);
        characters += widen(widths, cells(item));
      }
      if (printed == 0) {
        lines.accept(line(headings, widths, column -> TextStyle.HEADING, colour));
      }
      for (T item : held) {
        lines.accept(
            line(cells(item), widths, column -> fields.get(column).style.apply(item), colour));
      }
      printed += held.size();
    }
    return printed;
  }

  private List<String> cells(T item) {
    return fields.stream().map(field -> Objects.toString(field.value.apply(item), "")).toList();
  }

  private static long widen(int[] widths, List<String> cells) {
    long total = 0;
    for (int i = 0; i < widths.length; i++) {
      int width = width(cells.get(i));
      widths[i] = Math.max(widths[i], Math.min(width, WIDEST_PADDING));
      total += width;
    }
    return total;
  }

  private static String line(
      List<String> cells, int[] widths, IntFunction<TextStyle> style, boolean colour) {
    StringBuilder line = new StringBuilder();
    int padding = 0;
    for (int i = 0; i < widths.length; i++) {
      String cell = cells.get(i);
      if (!cell.isEmpty()) {
        line.append(" ".repeat(padding)).append(style.apply(i).show(cell, colour));
        padding = 0;
      }
      padding += Math.max(0, widths[i] - width(cell)) + 2;
    }
    return line.toString();
  }

  private static int width(String cell) {
    return TerminalText.width(TerminalText.escapeControls(cell));
  }
}
