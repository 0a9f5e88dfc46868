package dev.varve.app.input.rows;

import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the text of a cell into a value of its column. */
final class CellParser {
  private static final Set<String> NULL = Set.of("null", "\\n", "na", "n/a", "#n/a", "none");
  private static final Pattern ROUNDED_BY_SPREADSHEET =
      Pattern.compile("[+-]?\\d\\.\\d+E\\+\\d\\d");

  /** Digits that start with a zero, as in 007, are a code. */
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:(?:0|[1-9]\\d*+)(?:\\.\\d*+)?|\\.\\d++)(?:[eE][+-]?\\d{1,3})?");

  private final FormatInference<DecimalMark> mark;
  private final FormatInference<DateOrder> order;
  private final NumberNormalizer numbers;
  private final TimeNormalizer times;

  CellParser(TextFile file, @Nullable DateOrder order, @Nullable DecimalMark mark) {
    this.mark = new FormatInference<>("--decimal", DecimalMark.class, mark, file::warn);
    this.order = new FormatInference<>("--date-order", DateOrder.class, order, file::warn);
    this.numbers = new NumberNormalizer(this.mark);
    this.times = new TimeNormalizer(this.order);
  }

  static boolean isText(Column column) {
    return column.type().kind() == ColumnType.Kind.TEXT
        || column.type().kind() == ColumnType.Kind.SQL;
  }

  /** Also drops no-break spaces, which come with text that was pasted from a page. */
  static String strip(String cell) {
    return cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
  }

  /** Looks ahead at a cell to infer the file's date order and decimal mark. */
  void preview(Column column, String cell) {
    mark.previewing(true);
    order.previewing(true);
    try {
      if (!isText(column) && column.type().kind() != ColumnType.Kind.JSON) {
        normalize(column, strip(cell), false);
      }
    } catch (InvalidValueException reportedWhenItIsRead) {
      // An invalid cell says nothing about the file's format.
    } finally {
      mark.previewing(false);
      order.previewing(false);
    }
  }

  /** The value of a CSV cell that is not empty. Text is taken as it stands. */
  @Nullable Object value(Column column, String cell, boolean pointIsUsual) {
    if (isText(column)) {
      return cell;
    }
    if (column.type().kind() == ColumnType.Kind.JSON) {
      return JsonReader.parse(cell);
    }
    String text = strip(cell);
    // "none" and "null" are base64 too.
    boolean marksNull =
        column.type().kind() != ColumnType.Kind.BYTES
            && NULL.contains(text.toLowerCase(Locale.ROOT));
    return marksNull ? null : column.type().convert(normalize(column, text, pointIsUsual));
  }

  /** A cell whose column has no type: a number or a boolean if it is spelt as one, or else text. */
  @Nullable Object untyped(String cell, boolean pointIsUsual) {
    String text = strip(cell);
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "", "null", "\\n", "n/a", "#n/a" -> null;
      case "true", "wahr", "vrai", "verdadero" -> true;
      case "false", "falsch", "faux", "falso" -> false;
      default -> {
        String number = numbers.normalize(text, pointIsUsual);
        yield NUMBER.matcher(number).matches() ? ExactNumbers.parse(number) : text;
      }
    };
  }

  /** A time as RFC 3339. Text that is no time in any spelling comes back as it was. */
  String time(String cell) {
    return times.normalize(strip(cell), false);
  }

  private Object normalize(Column column, String text, boolean pointIsUsual) {
    return switch (column.type().kind()) {
      case BOOL -> BooleanNormalizer.normalize(text);
      case INT32, INT64, UINT64 -> checkInteger(numbers.normalize(text, pointIsUsual));
      case DECIMAL -> numbers.normalize(text, pointIsUsual);
      case FLOAT64 -> normalizeFloat(numbers.normalize(text, pointIsUsual));
      case DATE -> times.normalize(text, true);
      case TIMESTAMP -> times.normalize(text, false);
      case UUID ->
          text.startsWith("{") && text.endsWith("}") ? text.substring(1, text.length() - 1) : text;
      case TEXT, BYTES, JSON, SQL -> text;
    };
  }

  private static String checkInteger(String number) {
    if (ROUNDED_BY_SPREADSHEET.matcher(number).matches()) {
      throw new InvalidValueException(
          Errors.quote(number) + " looks like a number that a spreadsheet has rounded",
          "Write all its digits");
    }
    return number;
  }

  private static String normalizeFloat(String number) {
    return switch (number.toLowerCase(Locale.ROOT)) {
      case "nan" -> "NaN";
      case "inf", "+inf", "infinity", "+infinity" -> "Infinity";
      case "-inf", "-infinity" -> "-Infinity";
      default -> number;
    };
  }

  static VarveException locate(
      TextFile file, long line, Column column, InvalidValueException invalidValue) {
    return invalidValue
        .during("read " + file.name() + ", line " + line + ", column " + column.name())
        .with("file", file.name())
        .with("line", line)
        .with("column", column.name());
  }
}
