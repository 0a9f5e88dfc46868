package dev.varve.ledger.internal;

import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerQuery;
import dev.varve.ledger.spi.LedgerActor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tests a ledger entry against a query's types, actor and table. */
final class LedgerEntryFilter implements Predicate<LedgerEntry> {
  private final List<String> types;
  private final @Nullable String actorDid;
  private final @Nullable String table;

  LedgerEntryFilter(LedgerQuery query) {
    String actor = query.actor();
    types = query.types().stream().map(Enum::name).sorted().toList();
    actorDid = actor == null ? null : LedgerActor.named(actor).did();
    table = query.table();
  }

  boolean acceptsAll() {
    return types.isEmpty() && actorDid == null && table == null;
  }

  @Override
  public boolean test(LedgerEntry entry) {
    return (types.isEmpty() || types.contains(entry.eventType()))
        && (actorDid == null
            || actorDid.equals(entry.actorDid())
            || actorDid.equals(payload(entry).get(LedgerActor.ON_BEHALF_OF)))
        && (table == null || namesTable(payload(entry)));
  }

  /** A write can change several tables, and lists one object for each under {@code tables}. */
  private boolean namesTable(@Nullable Object node) {
    return node instanceof Map<?, ?> members
        && (Objects.equals(table, members.get("table"))
            || (members.get("tables") instanceof List<?> tables
                && tables.stream().anyMatch(this::namesTable)));
  }

  private static Map<?, ?> payload(LedgerEntry entry) {
    try {
      if (JsonReader.parse(entry.payloadJson()) instanceof Map<?, ?> members) {
        return members;
      }
    } catch (InvalidValueException notJson) {
      // Reported below, like any other payload that is not an object.
    }
    throw Errors.corrupt("filter ledger entry " + entry.seq(), "its payload is not a JSON object");
  }

  /** The conditions as text, which ties a cursor to them. */
  @Override
  public String toString() {
    return Arrays.asList(types, actorDid, table).toString();
  }
}
