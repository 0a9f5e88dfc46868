package dev.varve.client.spi;

import dev.varve.client.v1.RecordsProto;
import dev.varve.client.v1.RecordsProto.AggregateRowsRequest;
import dev.varve.client.v1.RecordsProto.AggregateRowsResponse;
import dev.varve.client.v1.ValuesProto;
import dev.varve.client.v1.ValuesProto.Cell;
import dev.varve.client.v1.ValuesProto.Value;
import dev.varve.records.Aggregation;
import dev.varve.records.Row;
import dev.varve.records.Totals;
import dev.varve.records.spi.AggregateResult;
import dev.varve.records.spi.OperationJson;
import dev.varve.records.spi.TableRef;
import dev.varve.records.spi.TotalsValue;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts aggregations and their totals to and from protobuf. */
public final class AggregateWire {
  private AggregateWire() {}

  public static AggregateRowsRequest write(TableRef table, Aggregation aggregation) {
    AggregateRowsRequest.Builder out =
        AggregateRowsRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(WireConversions.orEmpty(table.pin()))
            .setClient(ClientSchemaWire.write(table))
            .addAllSum(aggregation.sums())
            .addAllMin(aggregation.minimums())
            .addAllMax(aggregation.maximums());
    WireConversions.set(aggregation.filter(), filter -> out.setWhere(FilterWire.write(filter)));
    WireConversions.set(aggregation.groupBy(), out::setGroupBy);
    return out.build();
  }

  public static Aggregation read(AggregateRowsRequest in) {
    return OperationJson.aggregation(
        in.hasWhere() ? FilterWire.read(in.getWhere()) : null,
        in.getSumList(),
        in.getMinList(),
        in.getMaxList(),
        in.hasGroupBy() ? in.getGroupBy() : null);
  }

  public static AggregateRowsResponse write(AggregateResult result) {
    return AggregateRowsResponse.newBuilder()
        .setTotals(write(result.totals()))
        .setPlan(result.plan())
        .setRowsExamined(result.rowsExamined())
        .build();
  }

  public static AggregateResult read(AggregateRowsResponse in) {
    return new AggregateResult(read(in.getTotals()), in.getPlan(), in.getRowsExamined());
  }

  private static RecordsProto.Totals write(Totals totals) {
    return RecordsProto.Totals.newBuilder()
        .setGroup(ValueWire.write(totals.group()))
        .setCount(totals.count())
        .setSum(writeSums(totals))
        .setMin(ValueWire.writeRow(totals.minimums()))
        .setMax(ValueWire.writeRow(totals.maximums()))
        .addAllGroups(WireConversions.each(totals.groups(), AggregateWire::write))
        .build();
  }

  private static Totals read(RecordsProto.Totals in) {
    return new TotalsValue(
        ValueWire.read(in.getGroup()),
        in.getCount(),
        readSums(in.getSum()),
        ValueWire.readRow(in.getMin()),
        ValueWire.readRow(in.getMax()),
        WireConversions.each(in.getGroupsList(), AggregateWire::read));
  }

  /** A sum may have more digits than {@link ValueWire} allows in a column's value. */
  private static ValuesProto.Row writeSums(Totals totals) {
    ValuesProto.Row.Builder out = ValuesProto.Row.newBuilder();
    for (String column : totals.sums().toMap().keySet()) {
      BigDecimal sum = totals.sum(column);
      out.addCellsBuilder()
          .setColumn(column)
          .setValue(
              sum == null
                  ? ValueWire.write(null)
                  : Value.newBuilder().setDecimalValue(sum.toPlainString()).build());
    }
    return out.build();
  }

  private static Row readSums(ValuesProto.Row in) {
    Map<String, @Nullable Object> sums = new LinkedHashMap<>();
    for (Cell cell : in.getCellsList()) {
      Value sum = cell.getValue();
      sums.put(
          cell.getColumn(), sum.hasDecimalValue() ? new BigDecimal(sum.getDecimalValue()) : null);
    }
    return Row.of(sums);
  }
}
