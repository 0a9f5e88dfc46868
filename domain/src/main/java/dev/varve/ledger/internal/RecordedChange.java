package dev.varve.ledger.internal;

import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.spi.LedgerActor;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A ledger entry as a check reads it. The payload is parsed only if it is asked for. */
public final class RecordedChange {
  private final LedgerEntry entry;
  private @Nullable JsonObject payload;

  public RecordedChange(LedgerEntry entry) {
    this.entry = entry;
  }

  public LedgerEntry entry() {
    return entry;
  }

  public long seq() {
    return entry.seq();
  }

  public String auditId() {
    return entry.auditId();
  }

  public boolean is(EventType... types) {
    for (EventType type : types) {
      if (type.name().equals(entry.eventType())) {
        return true;
      }
    }
    return false;
  }

  /** Throws an {@link InvalidValueException} if the payload is not a JSON object. */
  public JsonObject payload() {
    if (payload == null) {
      payload = JsonObject.atPath(JsonReader.parse(entry.payloadJson()), "the payload");
    }
    return payload;
  }

  /** A whole number of the payload, which must be there. */
  public long count(String name) {
    return payload().number(name).longValue();
  }

  /** Whether the entry has this time. The ledger keeps whole seconds. */
  public boolean happenedAt(Instant time) {
    return time.getEpochSecond() == entry.eventAt();
  }

  /** Whether the entry's actor is the one with this name. */
  public boolean wasMadeBy(String actor) {
    try {
      return LedgerActor.named(actor).did().equals(entry.actorDid());
    } catch (VarveException notAName) {
      return false;
    }
  }

  /** For a message: {@code ledger entry 7}. */
  @Override
  public String toString() {
    return "ledger entry " + seq();
  }
}
