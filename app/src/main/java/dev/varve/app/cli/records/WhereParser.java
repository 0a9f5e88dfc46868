package dev.varve.app.cli.records;

import dev.varve.app.input.rows.BooleanNormalizer;
import dev.varve.encoding.Json;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Filter;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Parses one {@code --where} condition, such as {@code credit>=10} or {@code email is null}, into a
 * filter.
 */
final class WhereParser {
  private static final String OPERATOR =
      "\\s*(<=|>=|<>|!=|\\^=|==|=|<|>)(.*)|\\s+is\\s+(not\\s+)?null\\s*";
  private static final Pattern AFTER_COLUMN = Pattern.compile("(?is)" + OPERATOR);
  private static final Pattern QUOTED = Pattern.compile("(?s)\\s*(['\"])(.*)\\1\\s*");

  /** Text in quotes, where a quote is written twice. */
  private static final Pattern LITERAL =
      Pattern.compile("\\s*+(?:'(?:[^']++|'')*+'|\"(?:[^\"]++|\"\")*+\")\\s*");

  private static final String JOINER = "(?i:\\s(?:and|or)\\s|&&|\\|\\||[,;&])[\\s(]*";
  private static final String TEST =
      "\\s*(?:[<>=]|[!^]=)|\\s+(?:is\\s+(?:not\\s+)?null|in\\s*\\(|like\\s+['\"])";

  private WhereParser() {}

  static Filter parse(String text, TableSchema schema) {
    // A column's own name may hold an operator, so the table's names are tried first.
    int end =
        schema.columns().stream()
            .map(Column::name)
            .filter(
                name ->
                    text.startsWith(name)
                        && AFTER_COLUMN.matcher(text.substring(name.length())).matches())
            .mapToInt(String::length)
            .max()
            .orElse(0);
    Matcher rest = AFTER_COLUMN.matcher(text).region(end, text.length());
    if (!rest.find() || rest.end() < text.length() || rest.start() == 0) {
      throw refusal(
          text,
          "it is not a column, an operator and a value",
          "Use = != < <= > >= ^= (starts with) or \"is [not] null\", and quote it all for the shell. For in, or and not, use --filter");
    }
    String column = end > 0 ? text.substring(0, end) : text.substring(0, rest.start()).strip();
    if (rest.group(1) == null) {
      return rest.group(3) == null ? Filter.isNull(column) : Filter.not(Filter.isNull(column));
    }
    ColumnType.Kind type =
        schema.column(column).map(found -> found.type().kind()).orElse(ColumnType.Kind.TEXT);
    try {
      Object value =
          switch (type) {
            case JSON -> Json.parse(rest.group(2));
            case BOOL -> BooleanNormalizer.normalize(value(rest.group(1), rest.group(2), schema));
            default -> value(rest.group(1), rest.group(2), schema);
          };
      return Filter.compare(kind(rest.group(1)), column, value);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("use --where " + Errors.quote(text));
    }
  }

  private static Filter.Kind kind(String operator) {
    return switch (operator) {
      case "<" -> Filter.Kind.LT;
      case "<=" -> Filter.Kind.LTE;
      case ">" -> Filter.Kind.GT;
      case ">=" -> Filter.Kind.GTE;
      case "!=", "<>" -> Filter.Kind.NE;
      case "^=" -> Filter.Kind.PREFIX;
      default -> Filter.Kind.EQ;
    };
  }

  /** Refuses what was surely not meant as text, since as text it would quietly match no row. */
  private static String value(String operator, String text, TableSchema schema) {
    if (!LITERAL.matcher(text).matches() && containsCondition(text, schema)) {
      throw new InvalidValueException(
          "it seems to hold more than one condition",
          "Give each its own --where, use --filter for or, or put the text in quotes");
    }
    Matcher quoted = QUOTED.matcher(text);
    if (quoted.matches()) {
      return content(quoted);
    }
    if (operator.equals("=") && (text.startsWith("<") || text.startsWith(">"))) {
      throw new InvalidValueException(
          "there is no operator =" + text.charAt(0),
          "Write " + text.charAt(0) + "=, or put the text in quotes");
    }
    if (text.strip().equalsIgnoreCase("null")) {
      throw new InvalidValueException(
          "no comparison with null is ever true",
          "Write \"COLUMN is null\", or put the text in quotes");
    }
    return text.strip();
  }

  /** The content of text that is one quoted literal. Any other text comes back as it is. */
  static String unquote(String text) {
    Matcher quoted = QUOTED.matcher(text);
    return LITERAL.matcher(text).matches() && quoted.matches() ? content(quoted) : text;
  }

  private static String content(Matcher quoted) {
    return quoted.group(2).replace(quoted.group(1).repeat(2), quoted.group(1));
  }

  private static boolean containsCondition(String text, TableSchema schema) {
    String columns =
        schema.columns().stream()
            .map(Column::name)
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    return Pattern.compile(JOINER + "(?i:" + columns + ")(?i:" + TEST + ")").matcher(text).find();
  }

  private static VarveException refusal(String text, String why, String remedy) {
    return Errors.invalid("use --where " + Errors.quote(text), why, remedy);
  }
}
