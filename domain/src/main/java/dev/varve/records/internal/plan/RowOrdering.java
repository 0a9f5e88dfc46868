package dev.varve.records.internal.plan;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.records.Query;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A total order of a table's rows: the query's columns, then the rest of the primary key.
 *
 * <p>A row's <i>sort key</i> is its values' ordered encodings in that order, inverted where it
 * descends. It does not depend on the plan, so a cursor that holds one outlives a change of
 * indexes.
 */
public record RowOrdering(List<Term> terms) {
  /** One column of the order. */
  public record Term(String column, int position, boolean descending) {}

  /** Throws {@code InvalidValueException} if a column is unknown. */
  public static RowOrdering of(Query query, RowProjection columns) {
    Map<Integer, Term> terms = new LinkedHashMap<>();
    for (Query.Order order : query.order()) {
      RowProjection.Field field = columns.field(order.column());
      if (!columns.key().stream().allMatch(key -> terms.containsKey(key.position()))) {
        terms.putIfAbsent(
            field.position(), new Term(field.name(), field.position(), order.isDescending()));
      }
    }
    columns
        .key()
        .forEach(
            key -> terms.putIfAbsent(key.position(), new Term(key.name(), key.position(), false)));
    return new RowOrdering(List.copyOf(terms.values()));
  }

  /** The sort key of the row that has these values at its positions. */
  public Bytes keyOf(IntFunction<@Nullable Object> row) {
    return join(position -> Bytes.wrap(OrderedValues.of(row.apply(position))));
  }

  Bytes join(IntFunction<Bytes> encodedAt) {
    ByteWriter out = new ByteWriter();
    for (Term term : terms) {
      byte[] encoded = encodedAt.apply(term.position()).array();
      if (term.descending()) {
        for (byte octet : encoded) {
          out.octet(~octet);
        }
      } else {
        out.raw(encoded);
      }
    }
    return Bytes.of(out);
  }

  /** The ordered encoding of each term's value in a sort key. */
  public List<Bytes> split(Bytes sortKey) {
    ByteReader in = ByteReader.of(sortKey.array(), "a sort key");
    return terms.stream().map(term -> OrderedValues.next(in, term.descending())).toList();
  }
}
