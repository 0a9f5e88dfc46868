package dev.varve.schema;

import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, valid description of a table. Two are equal when they mean the same: the order of
 * columns, indexes and constraints does not count, nor do {@link #version} and renames.
 */
public final class TableSchema {
  /** The key of a table that has no primary key, as an imported one may: an int64. */
  public static final String ROW_ID = "_rowid";

  private final String name;
  private final @Nullable Long version;
  private final List<Column> columns;
  private final Map<String, Column> columnsByName = new HashMap<>();
  private final List<String> primaryKey;
  private final List<Index> indexes;
  private final List<String> checks;
  private final List<String> foreignKeys;
  private final AuditLevel audit;
  private final byte[] snapshot;
  private final Hash hash;

  private TableSchema(Builder builder) {
    name = builder.name;
    version = builder.version;
    primaryKey = List.copyOf(builder.primaryKey);
    columns =
        builder.columns.stream()
            .map(column -> primaryKey.contains(column.name()) ? column.notNull() : column)
            .toList();
    columns.forEach(column -> columnsByName.put(column.name(), column));
    indexes = List.copyOf(builder.indexes);
    checks = List.copyOf(builder.checks);
    foreignKeys = List.copyOf(builder.foreignKeys);
    audit = builder.audit;
    SchemaValidator.checkStructure(this);
    snapshot = SchemaValidator.checkSize(SchemaJson.snapshot(this));
    hash = Hash.of(snapshot);
  }

  public static Builder builder(String table) {
    return new Builder(table);
  }

  /** Reads one schema from its JSON, or from the text of a {@link #snapshot}. */
  public static TableSchema parse(String json) {
    List<TableSchema> schemas = parseAll(json);
    if (schemas.size() != 1) {
      throw Errors.invalid("read a schema", "the JSON holds " + schemas.size(), "Give exactly one");
    }
    return schemas.get(0);
  }

  /** Reads JSON that holds one schema or an array of them. */
  public static List<TableSchema> parseAll(String json) {
    return SchemaParser.parse(json);
  }

  public String name() {
    return name;
  }

  /** The author's own number for this schema, which stops an older one from replacing it. */
  public OptionalLong version() {
    return version == null ? OptionalLong.empty() : OptionalLong.of(version);
  }

  /** The columns in declared order. Those of the primary key are always not null. */
  public List<Column> columns() {
    return columns;
  }

  public Optional<Column> column(String columnName) {
    return Optional.ofNullable(columnsByName.get(columnName));
  }

  /** Empty for a table that is keyed by {@link #ROW_ID}. */
  public List<String> primaryKey() {
    return primaryKey;
  }

  public List<Index> indexes() {
    return indexes;
  }

  /** Check constraints as SQL, sorted. Recorded, never enforced. */
  public List<String> checks() {
    return checks;
  }

  /** Foreign keys as SQL, sorted. Recorded, never enforced. */
  public List<String> foreignKeys() {
    return foreignKeys;
  }

  public AuditLevel audit() {
    return audit;
  }

  /** This schema, with its version and renames, at another audit level. */
  public TableSchema withAudit(AuditLevel level) {
    Builder builder = toBuilder().audit(level);
    builder.columns.clear();
    builder.columns.addAll(columns);
    return builder.build();
  }

  /** The canonical form: RFC 8785 JSON in UTF-8. */
  public byte[] snapshot() {
    return snapshot.clone();
  }

  /** The SHA-256 of the {@link #snapshot}, in hex. */
  public String hash() {
    return hash.toString();
  }

  public Fingerprint fingerprint() {
    return Fingerprint.of(hash.leadingLong());
  }

  /** The schema as a schema file holds it, with its order, version and renames. */
  public String toJson() {
    return SchemaJson.declared(this);
  }

  /** A builder that starts as this schema, less its renames, which belong to one change. */
  public Builder toBuilder() {
    Builder builder = new Builder(name).primaryKey(primaryKey).audit(audit);
    builder.version = version;
    columns.forEach(column -> builder.column(column.withoutRename()));
    builder.indexes.addAll(indexes);
    builder.checks.addAll(checks);
    builder.foreignKeys.addAll(foreignKeys);
    return builder;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TableSchema schema && hash.equals(schema.hash);
  }

  @Override
  public int hashCode() {
    return hash.hashCode();
  }

  @Override
  public String toString() {
    return toJson();
  }

  /** Collects the parts of a schema; {@link #build} checks that they agree. */
  public static final class Builder {
    private final String name;
    private final List<Column> columns = new ArrayList<>();
    private final List<Index> indexes = new ArrayList<>();
    private final Set<String> checks = new TreeSet<>();
    private final Set<String> foreignKeys = new TreeSet<>();
    private List<String> primaryKey = List.of();
    private AuditLevel audit = AuditLevel.KEYS;
    private @Nullable Long version;

    private Builder(String name) {
      this.name = name;
    }

    public Builder version(long number) {
      version = number;
      return this;
    }

    public Builder audit(AuditLevel level) {
      audit = level;
      return this;
    }

    public Builder column(String columnName, ColumnType type) {
      return column(Column.of(columnName, type));
    }

    public Builder column(Column column) {
      columns.add(column);
      return this;
    }

    /** Takes a column out again, as when deriving one schema from another. */
    public Builder withoutColumn(String columnName) {
      columns.removeIf(column -> column.name().equals(columnName));
      return this;
    }

    public Builder primaryKey(String... columnNames) {
      return primaryKey(List.of(columnNames));
    }

    public Builder primaryKey(List<String> columnNames) {
      primaryKey = List.copyOf(columnNames);
      return this;
    }

    public Builder index(Index index) {
      indexes.add(index);
      return this;
    }

    public Builder withoutIndex(String indexName) {
      indexes.removeIf(index -> index.name().equals(indexName));
      return this;
    }

    public Builder check(String sql) {
      checks.add(sql);
      return this;
    }

    public Builder foreignKey(String sql) {
      foreignKeys.add(sql);
      return this;
    }

    /**
     * Makes the schema.
     *
     * @throws dev.varve.error.VarveException {@code invalid_argument} or {@code too_large}, naming
     *     the part at fault
     */
    public TableSchema build() {
      try {
        return new TableSchema(this);
      } catch (InvalidValueException invalidValue) {
        throw invalidValue.during("declare table " + Errors.quote(name)).with("table", name);
      }
    }
  }
}
