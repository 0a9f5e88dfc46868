package dev.varve.conformance.internal.port;

import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import org.jspecify.annotations.Nullable;

/** A generated key range in one space of one partition, with hexadecimal bounds. It may be empty or inverted, and a null {@code to} is the partition's end. */
record Span(Place place, String from, @Nullable String to) {
  static Span all(Place place) {
    return new Span(place, "", null);
  }

  static Arbitrary<Span> in(Space... spaces) {
    return Combinators.combine(Place.in(spaces), Place.keys(), Place.keys().optional(0.7))
        .as((place, from, to) -> new Span(place, from, to.orElse(null)));
  }

  boolean contains(String key) {
    return key.compareTo(from) >= 0 && (to == null || key.compareTo(to) < 0);
  }

  Range range() {
    return Range.of(
        place.partition(), place.space(), Place.bytes(from), to == null ? null : Place.bytes(to));
  }
}
