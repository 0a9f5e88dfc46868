package dev.varve.client.internal;

import dev.varve.audit.ChangeFeed;
import dev.varve.audit.ChangePage;
import dev.varve.client.spi.AuditWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.AuditGrpc;
import dev.varve.client.v1.AuditProto.ReadChangesRequest;
import java.time.Duration;
import java.util.List;

/** A {@link ChangeFeed} over gRPC. A page that is cut off is read again from its start. */
record RemoteChangeFeed(TenantRpcClient client, List<String> tables) implements ChangeFeed {
  @Override
  public ChangePage page(long from, Duration wait) {
    // The wait must end well before the call's deadline.
    Duration longest = client.connection().url().timeout().dividedBy(2);
    ReadChangesRequest request =
        ReadChangesRequest.newBuilder()
            .addAllTables(tables)
            .setFrom(from)
            .setWait(WireConversions.write(wait.compareTo(longest) > 0 ? longest : wait))
            .build();
    return AuditWire.read(client.readAll(AuditGrpc.getReadChangesMethod(), request));
  }
}
