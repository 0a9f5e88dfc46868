package dev.varve.tenancy.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.error.internal.Errors;
import dev.varve.tenancy.internal.Keyspace.Family;
import java.nio.ByteBuffer;
import java.util.function.UnaryOperator;

/**
 * The keys of the {@link Keyspace} families that hold telemetry and rule sets. A subject is normalised (case, spaces and accent encoding), a time is microseconds since 1970, and a day is days since then, in UTC.
 */
public final class TelemetryKeys {
  /** The version of the rule set in force. */
  public static final Slot ACTIVE_RULES = slot(Family.ACTIVE_RULES, key -> key);

  private TelemetryKeys() {}

  /** The prefix of the keys of a subject's readings. */
  public static Slot records(String subject) {
    return slot(Family.BUFFER, key -> name(key, subject));
  }

  /** The prefix of the keys of a subject's readings with this timestamp. */
  public static Slot records(String subject, long time) {
    return slot(Family.BUFFER, key -> ordered(name(key, subject), time));
  }

  /** A reading. Its ledger entry's number keeps equal timestamps in their order of arrival. */
  public static Slot record(String subject, long time, long seq) {
    return slot(Family.BUFFER, key -> ordered(ordered(name(key, subject), time), seq));
  }

  /** Holds the key of the reading with this id. */
  public static Slot recordId(String id) {
    return slot(Family.RECORD_ID, key -> name(key, id));
  }

  /** The root of a subject's totals. */
  public static Slot subject(String subject) {
    return slot(Family.SUBJECT, key -> name(key, subject));
  }

  /** Any other node of a subject's totals. */
  public static Slot totals(String subject, long node) {
    return slot(Family.TOTALS, key -> ordered(name(key, subject), node));
  }

  /** When a reading of this day last arrived. */
  public static Slot day(long day) {
    return slot(Family.BUFFER_DAY, key -> ordered(key, day));
  }

  /** The start of the keys that name a day's subjects. */
  public static Slot daySubjects(long day) {
    return slot(Family.DAY_SUBJECT, key -> ordered(key, day));
  }

  /** Present while the subject has readings of this day. */
  public static Slot daySubject(long day, String subject) {
    return slot(Family.DAY_SUBJECT, key -> name(ordered(key, day), subject));
  }

  /** Present if this ledger entry dropped readings, so that a re-evaluation finds the entry without a search. */
  public static Slot drop(long seq) {
    return slot(Family.BUFFER_DROP, key -> ordered(key, seq));
  }

  public static Slot ruleVersion(String version) {
    return slot(Family.RULE_VERSION, key -> name(key, version));
  }

  /** The text of the rule set that has this hash. */
  public static Slot ruleText(Hash hash) {
    return slot(Family.RULE_TEXT, key -> key.hash(hash));
  }

  /** A trusted public key. */
  public static Slot ruleKey(Hash id) {
    return slot(Family.RULE_KEY, key -> key.hash(id));
  }

  /** The subject in a {@link #record} or {@link #daySubject} key. */
  public static String subjectIn(Slot slot) {
    int before = slot.family() == Family.BUFFER ? 1 : 1 + Long.BYTES;
    int after = slot.family() == Family.BUFFER ? 1 + 2 * Long.BYTES : 1;
    if (slot.key().length() < before + after) {
      throw Keyspace.damaged();
    }
    return new String(slot.key().array(), before, slot.key().length() - before - after, UTF_8);
  }

  /** The time in a {@link #record} key. */
  public static long timeIn(Slot slot) {
    return numberAt(slot, slot.key().length() - 2 * Long.BYTES);
  }

  /** The number that ends a {@link #record}, {@link #day} or {@link #drop} key. */
  public static long lastNumberIn(Slot slot) {
    return numberAt(slot, slot.key().length() - Long.BYTES);
  }

  private static long numberAt(Slot slot, int offset) {
    if (offset < 1) {
      throw Errors.corrupt("read the telemetry buffer", "one of its keys is damaged");
    }
    return ByteBuffer.wrap(slot.key().array()).getLong(offset) ^ Long.MIN_VALUE;
  }

  private static Slot slot(Family family, UnaryOperator<Packer> rest) {
    return new Slot(family, Bytes.of(rest.apply(new Packer().octet(family.letter))));
  }

  private static Packer name(Packer key, String name) {
    return key.raw(name.getBytes(UTF_8)).octet(0);
  }

  /** With the sign bit flipped, so that times before 1970 sort first. */
  private static Packer ordered(Packer key, long number) {
    return key.fixed(number ^ Long.MIN_VALUE);
  }
}
