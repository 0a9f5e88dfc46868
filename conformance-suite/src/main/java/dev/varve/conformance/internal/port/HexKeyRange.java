package dev.varve.conformance.internal.port;

import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import org.jspecify.annotations.Nullable;

/**
 * A generated key range in one space of one partition, with hexadecimal bounds. It may be empty or
 * inverted, and a null {@code to} is the partition's end.
 */
record HexKeyRange(PartitionSpace space, String from, @Nullable String to) {
  static HexKeyRange all(PartitionSpace space) {
    return new HexKeyRange(space, "", null);
  }

  static Arbitrary<HexKeyRange> in(Space... spaces) {
    return Combinators.combine(
            PartitionSpace.in(spaces), PartitionSpace.keys(), PartitionSpace.keys().optional(0.7))
        .as((space, from, to) -> new HexKeyRange(space, from, to.orElse(null)));
  }

  boolean contains(String key) {
    return key.compareTo(from) >= 0 && (to == null || key.compareTo(to) < 0);
  }

  Range range() {
    return Range.of(
        space.partition(),
        space.space(),
        PartitionSpace.bytes(from),
        to == null ? null : PartitionSpace.bytes(to));
  }
}
