package dev.varve.telemetry;

import java.time.Instant;
import java.util.Collection;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which verdicts to list. Immutable. Passing null removes a condition. */
public final class VerdictQuery {
  private @Nullable String id;
  private @Nullable String subject;
  private @Nullable Instant from;
  private @Nullable Instant to;
  private Set<Verdict> verdicts = Set.of();
  private boolean descending;
  private int pageSize;
  private @Nullable String cursor;

  private VerdictQuery() {}

  /** Every verdict, 64 to a page. */
  public static VerdictQuery all() {
    return new VerdictQuery();
  }

  /** Only the reading with this id. */
  public VerdictQuery id(@Nullable String recordId) {
    return with(copy -> copy.id = recordId);
  }

  /** Only this subject, whatever its letter case and spacing. */
  public VerdictQuery subject(@Nullable String name) {
    return with(copy -> copy.subject = name);
  }

  /** Only readings whose own time is this or later. */
  public VerdictQuery from(@Nullable Instant first) {
    return with(copy -> copy.from = first);
  }

  /** Only readings whose own time is this or earlier. */
  public VerdictQuery to(@Nullable Instant last) {
    return with(copy -> copy.to = last);
  }

  /** Only these verdicts; any, if there are none. */
  public VerdictQuery verdicts(Collection<Verdict> wanted) {
    return with(copy -> copy.verdicts = Set.copyOf(wanted));
  }

  /** The reverse order, so that a subject's latest reading comes first. */
  public VerdictQuery descending(boolean reversed) {
    return with(copy -> copy.descending = reversed);
  }

  /** 0 means 64, and a page never holds more than 1,024. */
  public VerdictQuery pageSize(int items) {
    return with(copy -> copy.pageSize = items);
  }

  /** Continues from a page's cursor. */
  public VerdictQuery after(@Nullable String pageCursor) {
    return with(copy -> copy.cursor = pageCursor);
  }

  private VerdictQuery with(Consumer<VerdictQuery> change) {
    VerdictQuery copy = new VerdictQuery();
    copy.id = id;
    copy.subject = subject;
    copy.from = from;
    copy.to = to;
    copy.verdicts = verdicts;
    copy.descending = descending;
    copy.pageSize = pageSize;
    copy.cursor = cursor;
    change.accept(copy);
    return copy;
  }

  public @Nullable String id() {
    return id;
  }

  public @Nullable String subject() {
    return subject;
  }

  public @Nullable Instant from() {
    return from;
  }

  public @Nullable Instant to() {
    return to;
  }

  public Set<Verdict> verdicts() {
    return verdicts;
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
