package dev.varve.client.spi;

import com.google.protobuf.ByteString;
import dev.varve.client.v1.RecordsProto;
import dev.varve.client.v1.RecordsProto.QueryRowsRequest;
import dev.varve.client.v1.RecordsProto.QueryRowsResponse;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Query;
import dev.varve.records.spi.QueryPageResult;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.TableRef;

/** Converts queries, result pages and a transaction's range reads to and from protobuf. */
public final class QueryWire {
  private QueryWire() {}

  public static QueryRowsRequest write(TableRef table, Query query) {
    RecordsProto.Query.Builder out =
        RecordsProto.Query.newBuilder()
            .setPageSize(query.pageSize())
            .setCursor(WireConversions.orEmpty(query.cursor()));
    WireConversions.set(query.filter(), filter -> out.setWhere(FilterWire.write(filter)));
    query
        .order()
        .forEach(
            order ->
                out.addOrderByBuilder().setColumn(order.column()).setDesc(order.isDescending()));
    if (query.limit() != Long.MAX_VALUE) {
      out.setLimit(query.limit());
    }
    return QueryRowsRequest.newBuilder()
        .setTable(table.name())
        .setFingerprint(WireConversions.orEmpty(table.pin()))
        .setClient(ClientSchemaWire.write(table))
        .setQuery(out)
        .build();
  }

  public static Query read(RecordsProto.Query in) {
    Query query = in.hasWhere() ? Query.where(FilterWire.read(in.getWhere())) : Query.all();
    for (RecordsProto.Query.Order order : in.getOrderByList()) {
      query =
          order.getDesc()
              ? query.orderByDescending(order.getColumn())
              : query.orderBy(order.getColumn());
    }
    return query
        .limit(in.hasLimit() ? in.getLimit() : Long.MAX_VALUE)
        .pageSize(in.getPageSize())
        .after(WireConversions.orNull(in.getCursor()));
  }

  public static QueryRowsResponse write(QueryPageResult result) {
    return QueryRowsResponse.newBuilder()
        .addAllItems(WireConversions.each(result.page().items(), ValueWire::writeRow))
        .setCursor(WireConversions.orEmpty(result.page().cursor()))
        .setPlan(result.plan())
        .setRowsExamined(result.rowsExamined())
        .build();
  }

  public static QueryPageResult read(QueryRowsResponse in) {
    return new QueryPageResult(
        WireConversions.page(in.getItemsList(), in.getCursor(), ValueWire::readRow),
        in.getPlan(),
        in.getRowsExamined());
  }

  public static RecordsProto.RangeRead write(RangeRead read) {
    return RecordsProto.RangeRead.newBuilder()
        .setRequest(write(read.table(), read.query()))
        .setEnd(WireConversions.orEmpty(read.end()))
        .setDigest(ByteString.copyFrom(read.digest().bytes()))
        .build();
  }

  public static RangeRead read(RecordsProto.RangeRead in) {
    if (in.getDigest().size() != Hash.LENGTH) {
      throw new InvalidValueException(
          "a read's digest does not have " + Hash.LENGTH + " bytes", "Give a SHA-256");
    }
    QueryRowsRequest request = in.getRequest();
    return new RangeRead(
        ClientSchemaWire.table(request.getTable(), request.getFingerprint(), request.getClient()),
        read(request.getQuery()),
        WireConversions.orNull(in.getEnd()),
        Hash.fromBytes(in.getDigest().toByteArray()));
  }
}
