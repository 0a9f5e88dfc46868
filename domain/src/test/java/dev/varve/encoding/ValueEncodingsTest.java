package dev.varve.encoding;

import static dev.varve.records.Filter.in;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.testing.InMemoryFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ValueEncodingsTest {
  /** Two values of one type, and how Java compares them. */
  record Pair(Object left, Object right, int sign) {}

  private static <T> Arbitrary<Pair> pairs(Arbitrary<T> values, Comparator<T> order) {
    return Combinators.combine(values, values)
        .as((a, b) -> new Pair(a, b, Integer.signum(order.compare(a, b))));
  }

  @Provide
  Arbitrary<Pair> pairs() {
    Arbitrary<String> text =
        Arbitraries.of("\0", "\1", "\2", "a", "\uffff", "\ud83d\ude00")
            .list()
            .ofMaxSize(4)
            .map(parts -> String.join("", parts));
    Arbitrary<BigDecimal> decimals =
        Combinators.combine(Arbitraries.bigIntegers(), Arbitraries.integers().between(0, 30))
            .as(BigDecimal::new);
    return Arbitraries.oneOf(
        pairs(text, Comparator.comparing(each -> each.codePoints().toArray(), Arrays::compare)),
        pairs(Arbitraries.bytes().array(byte[].class).ofMaxSize(3), Arrays::compareUnsigned),
        pairs(Arbitraries.longs(), Comparator.naturalOrder()),
        pairs(decimals, Comparator.naturalOrder()),
        pairs(
            Arbitraries.longs().map(bits -> Double.longBitsToDouble(bits) + 0.0), Double::compare),
        pairs(Arbitraries.of(true, false), Comparator.naturalOrder()),
        pairs(Arbitraries.integers().map(n -> Instant.ofEpochSecond(n, 1_000)), Instant::compareTo),
        pairs(Arbitraries.shorts().map(LocalDate::ofEpochDay), Comparator.naturalOrder()),
        pairs(Arbitraries.longs().map(n -> new UUID(n, ~n)), Comparator.comparing(UUID::toString)));
  }

  @Property(tries = 2_000, seed = "1")
  void keyBytesSortAsTheirValuesDoAndNullFirst(@ForAll("pairs") Pair pair) {
    byte[] left = OrderedValues.of(pair.left);
    assertThat(Integer.signum(Arrays.compareUnsigned(left, OrderedValues.of(pair.right))))
        .isEqualTo(pair.sign);
    assertThat(Arrays.compareUnsigned(OrderedValues.of(null), left)).isNegative();
  }

  @Property(seed = "2")
  void aKeySplitsIntoItsValues(@ForAll("pairs") Pair pair) {
    ByteReader in =
        ByteReader.of(
            OrderedValues.write(OrderedValues.write(new ByteWriter(), pair.left), pair.right)
                .toBytes(),
            "a key");
    assertThat(OrderedValues.next(in, false).array()).isEqualTo(OrderedValues.of(pair.left));
    assertThat(OrderedValues.next(in, false).array()).isEqualTo(OrderedValues.of(pair.right));
    assertThat(in.hasMore()).isFalse();
  }

  @Test
  void aNumberHasOneKeyWhateverItsTypeOrScale() {
    assertThat(
            List.of(
                100L, BigInteger.valueOf(100), new BigDecimal("100.00"), new BigDecimal("1E+2")))
        .allSatisfy(
            number -> assertThat(OrderedValues.of(number)).isEqualTo(OrderedValues.of(100)));
  }

  @Property(seed = "3")
  void aStoredValueReadsBackAndDamageIsReported(@ForAll("pairs") Pair pair, @ForAll int bit) {
    ByteWriter out = new ByteWriter();
    StoredValues.write(out, pair.left);
    byte[] stored = out.toChecksummedBytes();
    assertThat(OrderedValues.of(StoredValues.read(ByteReader.checksummed(stored, "a row"))))
        .isEqualTo(OrderedValues.of(pair.left));

    stored[Math.floorMod(bit >> 3, stored.length)] ^= (byte) (1 << (bit & 7));
    InMemoryFixture.assertRefused(ErrorCode.CORRUPT, () -> ByteReader.checksummed(stored, "a row"));
  }

  @Property(tries = 2_000, seed = "4")
  void anyBytesGiveAValueOrAVarveError(@ForAll byte[] bytes) {
    for (Consumer<ByteReader> decoder :
        List.<Consumer<ByteReader>>of(StoredValues::read, in -> OrderedValues.next(in, true))) {
      Throwable failure =
          org.assertj.core.api.Assertions.catchThrowable(
              () -> decoder.accept(ByteReader.of(bytes, "a row")));
      assertThat(failure == null || failure instanceof VarveException).as("%s", failure).isTrue();
    }
  }
}
