package dev.varve.schema;

import org.jspecify.annotations.Nullable;

/** One difference between two schemas of a table. */
public interface SchemaChange {
  /** What a change asks of the table and its clients. */
  enum Safety {
    /** Works with any existing rows, and loses nothing. */
    SAFE,
    /** Loses nothing, but the existing rows must agree with it. */
    CHECKED,
    /** Loses values, or refuses writes that existing clients make. It must be allowed. */
    BREAKING
  }

  /** The kinds of change. A later release may add to them. */
  enum Kind {
    COLUMN_ADDED,
    COLUMN_DROPPED,
    COLUMN_RENAMED,
    TYPE_WIDENED,
    TYPE_NARROWED,
    /** To a type of another family, as from text to a number. */
    TYPE_CHANGED,
    NOT_NULL_ADDED,
    NOT_NULL_DROPPED,
    DEFAULT_CHANGED,
    GENERATED_CHANGED,
    PRIMARY_KEY_CHANGED,
    INDEX_ADDED,
    INDEX_DROPPED,
    CONSTRAINT_ADDED,
    CONSTRAINT_DROPPED,
    AUDIT_CHANGED
  }

  Kind kind();

  Safety safety();

  /** The column that changed, by its newer name; null if the change is not to one column. */
  @Nullable String column();

  /** The index that changed, if one did. */
  @Nullable String index();

  /** A phrase for people, such as {@code rename column email to contact}. */
  String description();
}
