package dev.varve.ledger;

import java.time.Instant;
import java.util.Collection;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which ledger entries to list. An entry must meet every condition. Immutable. Passing null removes
 * a condition.
 */
public final class LedgerQuery {
  private long from = 1;
  private long to = Long.MAX_VALUE;
  private Set<EventType> types = Set.of();
  private @Nullable String actor;
  private @Nullable String table;
  private @Nullable Instant since;
  private @Nullable Instant until;
  private boolean descending;
  private int pageSize;
  private @Nullable String cursor;

  private LedgerQuery() {}

  /** Every entry, oldest first, 64 to a page. */
  public static LedgerQuery all() {
    return new LedgerQuery();
  }

  /** Only the entries whose {@code seq} is in this range, both ends included. */
  public LedgerQuery between(long firstSeq, long lastSeq) {
    return with(copy -> copy.from = firstSeq).with(copy -> copy.to = lastSeq);
  }

  /** Only entries of these types; any, if there are none. */
  public LedgerQuery types(Collection<EventType> wanted) {
    return with(copy -> copy.types = Set.copyOf(wanted));
  }

  /** Only what this actor did, or a service did on its behalf. Give a name or a DID. */
  public LedgerQuery actor(@Nullable String name) {
    return with(copy -> copy.actor = name);
  }

  /** Only entries about this table: its schema, its rows or its parked events. */
  public LedgerQuery table(@Nullable String name) {
    return with(copy -> copy.table = name);
  }

  /** Only entries of this second or later. */
  public LedgerQuery since(@Nullable Instant first) {
    return with(copy -> copy.since = first);
  }

  /** Only entries of this second or earlier. */
  public LedgerQuery until(@Nullable Instant last) {
    return with(copy -> copy.until = last);
  }

  /** The newest entry first. */
  public LedgerQuery descending(boolean reversed) {
    return with(copy -> copy.descending = reversed);
  }

  /** 0 means 64, and a page never holds more than 1,024. */
  public LedgerQuery pageSize(int items) {
    return with(copy -> copy.pageSize = items);
  }

  /** Continues from a page's cursor. */
  public LedgerQuery after(@Nullable String pageCursor) {
    return with(copy -> copy.cursor = pageCursor);
  }

  private LedgerQuery with(Consumer<LedgerQuery> change) {
    LedgerQuery copy = new LedgerQuery();
    copy.from = from;
    copy.to = to;
    copy.types = types;
    copy.actor = actor;
    copy.table = table;
    copy.since = since;
    copy.until = until;
    copy.descending = descending;
    copy.pageSize = pageSize;
    copy.cursor = cursor;
    change.accept(copy);
    return copy;
  }

  public long from() {
    return from;
  }

  public long to() {
    return to;
  }

  public Set<EventType> types() {
    return types;
  }

  public @Nullable String actor() {
    return actor;
  }

  public @Nullable String table() {
    return table;
  }

  public @Nullable Instant since() {
    return since;
  }

  public @Nullable Instant until() {
    return until;
  }

  public boolean isDescending() {
    return descending;
  }

  public int pageSize() {
    return pageSize;
  }

  public @Nullable String cursor() {
    return cursor;
  }
}
