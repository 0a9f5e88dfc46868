package dev.varve.conformance.internal.port;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/**
 * One space of one partition. Keys and values are written in hexadecimal throughout this package:
 * such text sorts as unsigned bytes do, and prints well in a failing case.
 */
public record PartitionSpace(Partition partition, Space space) {
  /** Names that are prefixes of each other, and the shortest and longest names. */
  static final List<Partition> PARTITIONS =
      Stream.of("a", "", "a-b", "ab", "~".repeat(63)).map(Partition::new).toList();

  static final List<PartitionSpace> ALL =
      PARTITIONS.stream()
          .flatMap(
              p -> Stream.of(new PartitionSpace(p, Space.STATE), new PartitionSpace(p, Space.LOG)))
          .toList();

  /** Mostly one partition, so that operations touch the same keys. */
  static Arbitrary<PartitionSpace> in(Space... spaces) {
    Arbitrary<Partition> partitions =
        Arbitraries.frequencyOf(
            Tuple.of(2, Arbitraries.just(PARTITIONS.get(0))),
            Tuple.of(1, Arbitraries.of(PARTITIONS)));
    return Combinators.combine(partitions, Arbitraries.of(spaces)).as(PartitionSpace::new);
  }

  /** Short, from few bytes, so that keys repeat and are prefixes of each other. */
  static Arbitrary<String> keys() {
    return Arbitraries.of("00", "01", "7f", "80", "ff")
        .list()
        .ofMaxSize(3)
        .map(bytes -> String.join("", bytes));
  }

  /** Half of them are keys, so that a lookup finds its targets. */
  static Arbitrary<String> values() {
    return Arbitraries.oneOf(
        keys(), Arbitraries.bytes().array(byte[].class).ofMaxSize(6).map(PartitionSpace::hex));
  }

  static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex);
  }

  static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  Key key(String hex) {
    return Key.of(partition, space, bytes(hex));
  }

  /** Puts or appends, as the space requires. */
  void write(Transaction tx, Key key, byte[] value) {
    if (space == Space.STATE) {
      tx.put(key, value);
    } else {
      tx.append(key, value);
    }
  }

  @Override
  public String toString() {
    return "'" + partition.name() + "'/" + space;
  }
}
