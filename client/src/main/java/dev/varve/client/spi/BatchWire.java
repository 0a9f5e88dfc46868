package dev.varve.client.spi;

import dev.varve.client.v1.RecordsProto;
import dev.varve.client.v1.RecordsProto.WriteRowsRequest;
import dev.varve.client.v1.RecordsProto.WriteRowsResponse;
import dev.varve.client.v1.RecordsProto.WriteStep;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Filter;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RepeatedTransaction;
import dev.varve.records.spi.WriteResultValue;
import dev.varve.schema.Fingerprint;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Converts write batches, with their conditions and results, to and from protobuf. */
public final class BatchWire {
  private BatchWire() {}

  public static WriteRowsRequest write(WriteBatch batch, List<RangeRead> reads) {
    WriteRowsRequest.Builder out =
        WriteRowsRequest.newBuilder().addAllReads(WireConversions.each(reads, QueryWire::write));
    batch.pins().forEach((table, pin) -> out.putFingerprints(table, pin.toString()));
    for (WriteBatch.Step step : batch.steps()) {
      try {
        out.addSteps(write(step));
      } catch (InvalidValueException invalidValue) {
        throw inStep(step.table(), out.getStepsCount() + 1, invalidValue);
      }
    }
    return out.build();
  }

  private static WriteStep.Builder write(WriteBatch.Step step) {
    WriteStep.Builder out = WriteStep.newBuilder().setTable(step.table());
    RecordsProto.Key.Builder key =
        RecordsProto.Key.newBuilder().addAllValues(ValueWire.writeAll(step.key()));
    return switch (step.kind()) {
      case PUT -> out.setPut(ValueWire.writeRow(Objects.requireNonNull(step.row())));
      case INSERT -> out.setInsert(ValueWire.writeRow(Objects.requireNonNull(step.row())));
      case UPDATE -> out.setUpdate(write(Objects.requireNonNull(step.update())).setKey(key));
      case DELETE -> out.setDelete(key);
      case DELETE_WHERE -> out.setDeleteWhere(RowsWire.selection(step.filter()));
      case REQUIRE_PRESENT -> out.setRequirePresent(key);
      case REQUIRE_ABSENT -> out.setRequireAbsent(key);
      case REQUIRE_ETAG ->
          out.setRequireEtag(
              WriteStep.Etag.newBuilder()
                  .setKey(key)
                  .setEtag(WireConversions.orEmpty(step.etag())));
    };
  }

  private static WriteStep.Update.Builder write(Update update) {
    WriteStep.Update.Builder out =
        WriteStep.Update.newBuilder()
            .setSet(ValueWire.writeRow(Row.of(update.values())))
            .setAdd(ValueWire.writeRow(Row.of(update.amounts())));
    WireConversions.set(update.condition(), filter -> out.setOnlyIf(FilterWire.write(filter)));
    return out;
  }

  private static Update read(WriteStep.Update in) {
    Update update =
        Update.of(ValueWire.readRow(in.getSet()).toMap(), ValueWire.readRow(in.getAdd()).toMap());
    return in.hasOnlyIf() ? update.onlyIf(FilterWire.read(in.getOnlyIf())) : update;
  }

  public static boolean writes(WriteRowsRequest request) {
    return request.getStepsList().stream()
        .anyMatch(step -> step.hasPut() || step.hasDelete() || step.hasInsert() || tests(step));
  }

  /** Whether the request's result reveals the values of stored rows. */
  public static boolean reads(WriteRowsRequest request) {
    return request.getReadsCount() > 0
        || request.getStepsList().stream().anyMatch(BatchWire::tests);
  }

  private static boolean tests(WriteStep step) {
    return step.hasUpdate() || step.hasDeleteWhere();
  }

  public static Map<String, Fingerprint> requiredCurrent(WriteRowsRequest request) {
    Map<String, Fingerprint> current = new TreeMap<>();
    request
        .getRequireCurrentMap()
        .forEach((table, pin) -> current.put(table, Fingerprint.parse(pin)));
    return current;
  }

  public static WriteBatch read(WriteRowsRequest request) {
    WriteBatch batch = new WriteBatch();
    request.getFingerprintsMap().forEach((table, pin) -> batch.pin(table, Fingerprint.parse(pin)));
    for (WriteStep step : request.getStepsList()) {
      try {
        add(step, batch);
      } catch (InvalidValueException invalidValue) {
        throw inStep(step.getTable(), batch.steps().size() + 1, invalidValue);
      }
    }
    return batch;
  }

  private static WriteBatch add(WriteStep step, WriteBatch batch) {
    String table = step.getTable();
    return switch (step.getKindCase()) {
      case PUT -> batch.put(table, ValueWire.readRow(step.getPut()));
      case INSERT -> batch.insert(table, ValueWire.readRow(step.getInsert()));
      case UPDATE -> batch.update(table, read(step.getUpdate()), key(step.getUpdate().getKey()));
      case DELETE_WHERE -> {
        Filter filter = RowsWire.filter(table, step.getDeleteWhere());
        yield filter == null ? batch.deleteAll(table) : batch.deleteWhere(table, filter);
      }
      case DELETE -> batch.delete(table, key(step.getDelete()));
      case REQUIRE_PRESENT -> batch.requirePresent(table, key(step.getRequirePresent()));
      case REQUIRE_ABSENT -> batch.requireAbsent(table, key(step.getRequireAbsent()));
      case REQUIRE_ETAG ->
          batch.requireEtag(
              table, step.getRequireEtag().getEtag(), key(step.getRequireEtag().getKey()));
      case KIND_NOT_SET ->
          throw WireConversions.unset("the step", "put, delete and the conditions");
    };
  }

  private static Object[] key(RecordsProto.Key key) {
    return ValueWire.readAll(key.getValuesList()).toArray();
  }

  private static VarveException inStep(
      String table, int place, InvalidValueException invalidValue) {
    return invalidValue
        .during("write row " + place + " to table " + Errors.quote(table))
        .with("table", table)
        .with("row", place);
  }

  public static WriteRowsResponse write(WriteResult result) {
    WriteRowsResponse.Builder out =
        WriteRowsResponse.newBuilder().setWritten(result.written()).setDeleted(result.deleted());
    result.seq().ifPresent(out::setSeq);
    out.addAllUpdated(WireConversions.each(result.updated(), ValueWire::writeRow));
    return out.setRepeated(result instanceof RepeatedTransaction).build();
  }

  public static WriteResult read(WriteRowsResponse in) {
    WriteResult result =
        new WriteResultValue(
            in.getWritten(),
            in.getDeleted(),
            WireConversions.optional(in.hasSeq(), in.getSeq()),
            WireConversions.each(in.getUpdatedList(), ValueWire::readRow),
            null);
    return in.getRepeated() ? RepeatedTransaction.of(result) : result;
  }
}
