package dev.varve.client.spi;

import dev.varve.client.v1.RecordsProto;
import dev.varve.client.v1.RecordsProto.Filter.Comparison;
import dev.varve.client.v1.RecordsProto.Filter.Membership;
import dev.varve.client.v1.RecordsProto.Filter.Operands;
import dev.varve.records.Filter;

/** Converts query filters to and from protobuf. */
final class FilterWire {
  private FilterWire() {}

  static RecordsProto.Filter write(Filter filter) {
    RecordsProto.Filter.Builder out = RecordsProto.Filter.newBuilder();
    return (switch (filter.kind()) {
          case AND -> out.setAnd(operands(filter));
          case OR -> out.setOr(operands(filter));
          case NOT -> out.setNot(write(filter.operands().get(0)));
          case IS_NULL -> out.setIsNull(WireConversions.orEmpty(filter.column()));
          case IN ->
              out.setIn(
                  Membership.newBuilder()
                      .setColumn(WireConversions.orEmpty(filter.column()))
                      .addAllValues(ValueWire.writeAll(filter.values())));
          case EQ -> out.setEq(comparison(filter));
          case NE -> out.setNe(comparison(filter));
          case LT -> out.setLt(comparison(filter));
          case LTE -> out.setLte(comparison(filter));
          case GT -> out.setGt(comparison(filter));
          case GTE -> out.setGte(comparison(filter));
          case PREFIX -> out.setPrefix(comparison(filter));
        })
        .build();
  }

  private static Operands.Builder operands(Filter filter) {
    return Operands.newBuilder()
        .addAllFilters(WireConversions.each(filter.operands(), FilterWire::write));
  }

  private static Comparison.Builder comparison(Filter filter) {
    return Comparison.newBuilder()
        .setColumn(WireConversions.orEmpty(filter.column()))
        .setValue(ValueWire.write(filter.values().get(0)));
  }

  static Filter read(RecordsProto.Filter in) {
    return switch (in.getKindCase()) {
      case AND -> Filter.and(WireConversions.each(in.getAnd().getFiltersList(), FilterWire::read));
      case OR -> Filter.or(WireConversions.each(in.getOr().getFiltersList(), FilterWire::read));
      case NOT -> Filter.not(read(in.getNot()));
      case IS_NULL -> Filter.isNull(in.getIsNull());
      case IN -> Filter.in(in.getIn().getColumn(), ValueWire.readAll(in.getIn().getValuesList()));
      case EQ -> read(Filter.Kind.EQ, in.getEq());
      case NE -> read(Filter.Kind.NE, in.getNe());
      case LT -> read(Filter.Kind.LT, in.getLt());
      case LTE -> read(Filter.Kind.LTE, in.getLte());
      case GT -> read(Filter.Kind.GT, in.getGt());
      case GTE -> read(Filter.Kind.GTE, in.getGte());
      case PREFIX -> read(Filter.Kind.PREFIX, in.getPrefix());
      case KIND_NOT_SET ->
          throw WireConversions.unset("a filter", "and, or, not, is_null, in and the comparisons");
    };
  }

  private static Filter read(Filter.Kind kind, Comparison in) {
    return Filter.compare(kind, in.getColumn(), ValueWire.read(in.getValue()));
  }
}
