package dev.varve.contract.spi;

import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.LedgerEntry;
import dev.varve.migrations.internal.SqlToken;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the hash chain of one tenant's rows in a user's audit table. Rows must arrive in time
 * order. Only the rows of one second are buffered, and those are ordered by their previous-row
 * hashes.
 */
public final class AuditChain {
  /** The result of verifying the chain. */
  public enum Status {
    INTACT,
    /** Whole from its first remaining row, whose predecessors retention has removed. */
    TRIMMED,
    BROKEN
  }

  private static final String START = Hash.ZERO.toString();

  private record Link(String id, String previous, String hash) {}

  private final String tenant;
  private final List<Link> currentSecondRows = new ArrayList<>();
  private long at;
  private long rows;
  private @Nullable Link last;
  private Status status = Status.INTACT;
  private @Nullable String brokenAt;
  private @Nullable String why;

  public AuditChain(String tenant) {
    this.tenant = tenant;
  }

  public String tenant() {
    return tenant;
  }

  public long rows() {
    return rows;
  }

  public Status status() {
    return status;
  }

  /** The {@code audit_id} of the first row that breaks the chain. */
  public @Nullable String brokenAt() {
    return brokenAt;
  }

  public @Nullable String why() {
    return why;
  }

  /**
   * The hash of the last row. Nothing in the table vouches for that row, so keep this elsewhere.
   */
  public @Nullable String head() {
    return last == null || status == Status.BROKEN ? null : last.hash;
  }

  public void add(LedgerEntry row) {
    rows++;
    if (row.eventAt() != at) {
      verifyBufferedRows();
      at = row.eventAt();
    }
    if (status != Status.BROKEN) {
      currentSecondRows.add(
          new Link(
              row.auditId(), SqlToken.fold(row.prevAuditHash()), Hash.of(row.bytes()).toString()));
    }
  }

  public void addMalformed(String id, String fault) {
    rows++;
    breakAt(id, fault);
  }

  /** Follows the links through the rows of the second that has just ended. */
  public void verifyBufferedRows() {
    if (currentSecondRows.isEmpty()) {
      return;
    }
    Map<String, Deque<Link>> following = new HashMap<>();
    currentSecondRows.forEach(
        link -> following.computeIfAbsent(link.previous, unseen -> new ArrayDeque<>()).add(link));
    Set<Link> left = new LinkedHashSet<>(currentSecondRows);
    String expected = last == null ? start() : last.hash;
    for (Deque<Link> next = following.remove(expected);
        next != null;
        next = following.remove(expected)) {
      last = next.remove();
      left.remove(last);
      expected = last.hash;
      if (!next.isEmpty()) {
        breakAt(next.element().id, "it and " + last.id + " follow the same row");
      }
    }
    if (!left.isEmpty()) {
      String after =
          last == null
              ? "any row"
              : last.id + ", the row before it, which was changed or lost its successor";
      breakAt(firstOf(left).id, "its prev_audit_hash is not the hash of " + after);
    }
    currentSecondRows.clear();
  }

  private String start() {
    Link first = firstOf(currentSecondRows);
    if (currentSecondRows.stream().anyMatch(link -> link.previous.equals(START))
        || !first.previous.matches("[0-9a-f]{64}")) {
      return START;
    }
    status = Status.TRIMMED;
    return first.previous;
  }

  /** The first of some rows that follows none of the others. */
  private static Link firstOf(Collection<Link> links) {
    Set<String> hashes = links.stream().map(Link::hash).collect(Collectors.toSet());
    return links.stream()
        .filter(link -> !hashes.contains(link.previous))
        .findFirst()
        .orElse(links.iterator().next());
  }

  private void breakAt(String id, String fault) {
    if (status != Status.BROKEN) {
      status = Status.BROKEN;
      brokenAt = id;
      why = fault;
    }
  }
}
