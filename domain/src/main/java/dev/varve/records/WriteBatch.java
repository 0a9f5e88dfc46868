package dev.varve.records;

import dev.varve.records.spi.DeleteFilters;
import dev.varve.schema.Fingerprint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Conditions and writes, across tables, that commit together or not at all. Conditions are about
 * the rows as they were before the batch. Each write sees the rows as the writes before it left
 * them, and unique indexes are checked at the end. Each method adds to this batch and returns it.
 */
public final class WriteBatch {
  /** One condition or write. */
  public static final class Step {
    /** What a step does. */
    public enum Kind {
      PUT,
      DELETE,
      REQUIRE_PRESENT,
      REQUIRE_ABSENT,
      REQUIRE_ETAG,
      INSERT,
      UPDATE,
      DELETE_WHERE
    }

    private final Kind kind;
    private final String table;
    private final @Nullable Row row;
    private final List<Object> key;
    private final @Nullable String etag;
    private @Nullable Update update;
    private @Nullable Filter filter;

    private Step(
        Kind kind, String table, @Nullable Row row, List<Object> key, @Nullable String etag) {
      this.kind = kind;
      this.table = table;
      this.row = row;
      this.key = key;
      this.etag = etag;
    }

    public Kind kind() {
      return kind;
    }

    public String table() {
      return table;
    }

    /** Null unless this is a put or an insert. */
    public @Nullable Row row() {
      return row;
    }

    /** Empty if this is a put, an insert or a delete by filter. */
    public List<Object> key() {
      return key;
    }

    /** Null unless this step requires an etag. */
    public @Nullable String etag() {
      return etag;
    }

    /** Null unless this is an update. */
    public @Nullable Update update() {
      return update;
    }

    /** The filter of a delete by filter. Null for {@link #deleteAll}, and for other steps. */
    public @Nullable Filter filter() {
      return filter;
    }
  }

  private final List<Step> steps = new ArrayList<>();
  private final Map<String, Fingerprint> pins = new TreeMap<>();

  /** Inserts the row, or replaces the one with its key. */
  public WriteBatch put(String table, Row row) {
    steps.add(new Step(Step.Kind.PUT, table, row, List.of(), null));
    return this;
  }

  /** Inserts the row, or fails the batch with {@code already_exists} if its key is taken. */
  public WriteBatch insert(String table, Row row) {
    steps.add(new Step(Step.Kind.INSERT, table, row, List.of(), null));
    return this;
  }

  /**
   * Changes some columns of a row, as {@link Table#update} does, or fails the batch with {@code
   * not_found} if there is none. {@link WriteResult#updated} has the new row.
   */
  public WriteBatch update(String table, Update update, Object... key) {
    Step step = new Step(Step.Kind.UPDATE, table, null, copyOf(key), null);
    step.update = update;
    steps.add(step);
    return this;
  }

  /**
   * Deletes the rows for which the filter is true, which must not be empty. They count toward the
   * limits of a transaction, unlike those of {@link Table#deleteWhere}.
   */
  public WriteBatch deleteWhere(String table, Filter filter) {
    return deleteMatching(table, DeleteFilters.requireCondition(table, filter));
  }

  /** {@link #deleteWhere}, for every row. */
  public WriteBatch deleteAll(String table) {
    return deleteMatching(table, null);
  }

  private WriteBatch deleteMatching(String table, @Nullable Filter filter) {
    Step step = new Step(Step.Kind.DELETE_WHERE, table, null, List.of(), null);
    step.filter = filter;
    steps.add(step);
    return this;
  }

  /** Deletes the row with this key, if there is one. */
  public WriteBatch delete(String table, Object... key) {
    return add(Step.Kind.DELETE, table, key, null);
  }

  /** Fails the batch with {@code conflict} unless there is a row with this key. */
  public WriteBatch requirePresent(String table, Object... key) {
    return add(Step.Kind.REQUIRE_PRESENT, table, key, null);
  }

  /** Fails the batch with {@code conflict} if there is a row with this key. */
  public WriteBatch requireAbsent(String table, Object... key) {
    return add(Step.Kind.REQUIRE_ABSENT, table, key, null);
  }

  /**
   * Fails the batch with {@code conflict} unless the row with this key has this {@link Row#etag}.
   */
  public WriteBatch requireEtag(String table, String etag, Object... key) {
    return add(Step.Kind.REQUIRE_ETAG, table, key, etag);
  }

  /**
   * Interprets this table's rows by the schema with this fingerprint. See {@link Table#pinnedTo}.
   */
  public WriteBatch pin(String table, Fingerprint fingerprint) {
    pins.put(table, fingerprint);
    return this;
  }

  private WriteBatch add(Step.Kind kind, String table, Object[] key, @Nullable String etag) {
    steps.add(new Step(kind, table, null, copyOf(key), etag));
    return this;
  }

  private static List<Object> copyOf(Object[] key) {
    return Collections.unmodifiableList(Arrays.asList(key.clone()));
  }

  /** The steps so far, in order. */
  public List<Step> steps() {
    return Collections.unmodifiableList(steps);
  }

  /** The fingerprints so far, by table. */
  public Map<String, Fingerprint> pins() {
    return Collections.unmodifiableMap(pins);
  }
}
