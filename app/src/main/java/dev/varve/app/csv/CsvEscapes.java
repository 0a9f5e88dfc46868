package dev.varve.app.csv;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The spellings for what plain CSV cannot say, shared by the writer and the reader. A cell that
 * would be taken for one of them, or for a formula, gets an apostrophe in front.
 */
public final class CsvEscapes {
  /** Null, in a column whose empty cell means its default. */
  public static final String NULL = "\\N";

  /** Starts text that is spelt as a JSON string, such as text with a zero byte. */
  private static final String JSON_STRING = "\\json ";

  /** Spreadsheets in East Asian locales also take the full-width signs. */
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r\\n]|[\\s\\h]*+[=+\\-@\uff1d\uff0b\uff0d\uff20]");

  /** Every delimiter that a reader may try, and what it may trim or take for the start of JSON. */
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile(
          "[,;|\"\\p{Cc}]|\\A[\\p{javaWhitespace}\\h\\x{feff}{\\[]|[\\p{javaWhitespace}\\h]\\z");

  private CsvEscapes() {}

  public static boolean needsQuotes(String cell) {
    return cell.isEmpty() || NEEDS_QUOTES.matcher(cell).find();
  }

  /**
   * The cell for this text.
   *
   * @param column null for a heading
   */
  static String escape(String text, @Nullable Column column) {
    if (text.indexOf('\0') >= 0) {
      return asJsonString(text);
    }
    return isReserved(text, column) ? "'" + text : text;
  }

  static String asJsonString(String text) {
    return JSON_STRING + Json.of(text);
  }

  /** Whether {@link #escape} makes such a cell of some other text. */
  public static boolean isEscaped(String cell, @Nullable Column column) {
    return cell.startsWith("'")
        ? isReserved(cell, column)
        : column != null && cell.startsWith(JSON_STRING + '"');
  }

  /** The text that {@link #escape} made this cell of. Any other cell is returned as it is. */
  public static String unescape(String cell, @Nullable Column column) {
    if (!isEscaped(cell, column)) {
      return cell;
    }
    return cell.startsWith("'")
        ? cell.substring(1)
        : String.valueOf(JsonReader.parse(cell.substring(JSON_STRING.length())));
  }

  /**
   * The value of a quoted cell in a {@code sql:} column, if it is JSON other than a string. Such a
   * column holds both text and numbers, and only the quotes tell 5 from the text "5".
   */
  public static @Nullable Json nonText(String cell) {
    if (cell.isEmpty() || "{[-0123456789tfn".indexOf(cell.charAt(0)) < 0) {
      return null;
    }
    try {
      Json json = Json.parse(cell);
      return json.toString().equals(cell) ? json : null;
    } catch (InvalidValueException notJson) {
      return null;
    }
  }

  /** Leading apostrophes do not count, so that {@code '=1} is told from an escaped {@code =1}. */
  private static boolean isReserved(String text, @Nullable Column column) {
    int start = 0;
    while (text.startsWith("'", start)) {
      start++;
    }
    String rest = text.substring(start);
    return FORMULA.matcher(rest).lookingAt()
        || rest.equals(NULL)
        || rest.startsWith(JSON_STRING + '"')
        || (column != null
            && column.type().kind() == ColumnType.Kind.SQL
            && needsQuotes(rest)
            && nonText(rest) != null);
  }
}
