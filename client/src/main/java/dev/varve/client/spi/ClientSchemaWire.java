package dev.varve.client.spi;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.client.v1.RecordsProto;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import java.util.HashMap;
import java.util.Map;

/** Converts what a Java record says about its schema to and from protobuf. */
public final class ClientSchemaWire {
  private ClientSchemaWire() {}

  public static RecordsProto.ClientSchema write(ClientSchema client) {
    RecordsProto.ClientSchema.Builder out =
        RecordsProto.ClientSchema.newBuilder()
            .setBuiltFor(client.builtFor().toString())
            .addAllColumns(client.columns());
    WireConversions.set(client.json(), out::setSchemaJson);
    return out.build();
  }

  /** The empty message if the caller is not a record. */
  public static RecordsProto.ClientSchema write(TableRef table) {
    return table.client() == null
        ? RecordsProto.ClientSchema.getDefaultInstance()
        : write(table.client());
  }

  public static TableRef table(String name, String fingerprint, RecordsProto.ClientSchema client) {
    boolean absent = client.equals(RecordsProto.ClientSchema.getDefaultInstance());
    return new TableRef(
        name, WireConversions.fingerprint(fingerprint), absent ? null : read(client));
  }

  public static Map<String, ClientSchema> clients(RecordsProto.WriteRowsRequest request) {
    Map<String, ClientSchema> clients = new HashMap<>();
    request.getClientsMap().forEach((table, client) -> clients.put(table, read(client)));
    return clients;
  }

  private static ClientSchema read(RecordsProto.ClientSchema in) {
    return new ClientSchema(
        Fingerprint.parse(in.getBuiltFor()),
        in.hasSchemaJson() ? in.getSchemaJson() : null,
        in.getColumnsList());
  }
}
