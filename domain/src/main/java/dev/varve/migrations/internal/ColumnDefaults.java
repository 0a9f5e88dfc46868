package dev.varve.migrations.internal;

import dev.varve.error.spi.InvalidValueException;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts a column's SQL default to a typed value if it is a literal of the column's type, and
 * otherwise keeps it as a SQL expression.
 */
final class ColumnDefaults {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,19}");

  private ColumnDefaults() {}

  /**
   * The column with that default.
   *
   * @param normalise gives an expression its one spelling
   */
  static Column apply(Column column, String sql, Dialect dialect, UnaryOperator<String> normalise) {
    SqlTokens tokens = withoutCast(SqlTokens.of(sql, dialect).bare());
    if (tokens.size() == 1 && tokens.startsWith("NULL")) {
      return column;
    }
    Object value =
        dialect == Dialect.SQLITE ? sqlite(tokens, column.type()) : postgres(tokens, column.type());
    if (value == null) {
      return column.withDefaultSql(normalise.apply(sql));
    }
    try {
      return column.withDefault(new SqlValues(dialect, null).convert(column.type(), value));
    } catch (InvalidValueException notOfItsType) {
      return column.withDefaultSql(
          value instanceof String text ? SqlNormalizer.string(text) : normalise.apply(sql));
    }
  }

  /** PostgreSQL prints a constant with its type, as in {@code 'a'::character varying}. */
  private static SqlTokens withoutCast(SqlTokens tokens) {
    boolean constant = tokens.hasAt(1, "::") && tokens.from(2).find("::") < 0;
    boolean onlyAType =
        tokens.from(2).list().stream()
            .allMatch(t -> t.kind() != SqlToken.Kind.SYMBOL || "().,[]".contains(t.text()));
    return constant && onlyAType ? tokens.slice(0, 1) : tokens;
  }

  private static @Nullable Object postgres(SqlTokens tokens, ColumnType type) {
    SqlToken token = tokens.get(0);
    if (tokens.size() != 1) {
      return null;
    } else if (token.is("TRUE") || token.is("FALSE")) {
      return token.is("TRUE");
    } else if (type.kind() == ColumnType.Kind.BYTES && token.value().startsWith("\\x")) {
      return HexFormat.of().parseHex(token.value().substring(2));
    }
    return token.kind() == SqlToken.Kind.WORD ? null : token.value();
  }

  /** The value that SQLite would store, after the column's affinity. */
  private static @Nullable Object sqlite(SqlTokens tokens, ColumnType type) {
    Object value = literal(tokens);
    return switch (type.kind()) {
      case TEXT -> value instanceof Long ? value.toString() : value;
      case INT64, FLOAT64, DECIMAL, BOOL ->
          value instanceof String text && NUMBER.matcher(text).matches() ? number(text) : value;
      default -> value;
    };
  }

  private static @Nullable Object literal(SqlTokens tokens) {
    SqlToken last = tokens.get(tokens.size() - 1);
    boolean signed = tokens.size() == 2 && (tokens.startsWith("-") || tokens.startsWith("+"));
    if (NUMBER.matcher(last.text()).matches() && (signed || tokens.size() == 1)) {
      return number((signed ? tokens.get(0).text() : "") + last.text());
    } else if (tokens.size() != 1) {
      return null;
    } else if (last.is("TRUE") || last.is("FALSE")) {
      return last.is("TRUE") ? 1L : 0L;
    } else if (last.kind() == SqlToken.Kind.BLOB) {
      return HexFormat.of().parseHex(last.text(), 2, last.text().length() - 1);
    }
    boolean clock =
        last.is("CURRENT_TIMESTAMP") || last.is("CURRENT_DATE") || last.is("CURRENT_TIME");
    // As a default, a name in any quotes or none is a string.
    return last.isName() && !clock ? last.value() : null;
  }

  private static Object number(String text) {
    if (WHOLE.matcher(text).matches() && new BigInteger(text).bitLength() < Long.SIZE) {
      return Long.valueOf(text);
    }
    return Double.valueOf(text);
  }
}
