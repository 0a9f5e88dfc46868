package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.Dialect;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The category of a declared SQL type, in SQLite or PostgreSQL: for example, TEXT for {@code
 * varchar(20)}.
 */
public enum TypeKind {
  /** An array, or a type with no kind here. */
  OTHER(".*\\[]"),
  /** SQLite lets a column have no type. */
  NONE("|any"),
  INTEGER("(?:unsigned )?(?:tiny|small|medium|big ?)?int(?:eger|\\d+)?\\b.*"),
  TEXT("(?:\\w+ )?\\w*(?:char|character|clob|text)\\b.*"),
  BLOB("\\w*blob|bytea"),
  REAL("(?:real|float\\d?|double)\\b.*"),
  DECIMAL("(?:numeric|decimal|number)\\b.*"),
  BOOLEAN("bool(?:ean)?"),
  TIME("(?:datetime|timestamp|timestamptz)\\b.*"),
  DATE("date"),
  JSON("jsonb?"),
  UUID("uuid");

  private final Pattern names;

  TypeKind(String names) {
    this.names = Pattern.compile(names, Pattern.DOTALL);
  }

  public static TypeKind of(String declared) {
    String folded = SqlToken.fold(declared).strip();
    for (TypeKind kind : values()) {
      if (kind.names.matcher(folded).matches()) {
        return kind;
      }
    }
    return OTHER;
  }

  /** Whether a column of this kind will do where the contract asks for another. */
  public boolean servesAs(TypeKind wanted, Dialect dialect) {
    return this == wanted || (dialect == Dialect.POSTGRESQL && this == UUID && wanted == TEXT);
  }
}
