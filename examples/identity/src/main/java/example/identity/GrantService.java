package example.identity;

import static dev.varve.records.Filter.eq;
import static dev.varve.records.Query.where;

import dev.varve.Tenant;
import dev.varve.records.Table;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.exceptions.HttpStatusException;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;

/** Gives, lists and revokes a user's grants. */
@Singleton
class GrantService {
  /** A client, and what one user allows it to do. */
  record GrantedClient(Client client, Set<Client.Scope> scopes) {}

  private final Tenant tenant;
  private final Table<Grant> grants;
  private final Table<Client> clients;

  GrantService(Tenant tenant) {
    this.tenant = tenant;
    this.grants = tenant.table(Grant.TABLE, Grant.class);
    this.clients = tenant.table(Client.TABLE, Client.class);
  }

  /** The commit checks the count again, so two servers cannot give away the same seat. */
  void give(Grant grant) {
    tenant.inTransaction(
        tx -> {
          Client client =
              tx.table(Client.TABLE, Client.class)
                  .get(grant.clientId())
                  .orElseThrow(
                      () ->
                          new HttpStatusException(
                              HttpStatus.NOT_FOUND, "There is no such client."));
          if (!client.scopes().containsAll(grant.scopes())) {
            throw new HttpStatusException(
                HttpStatus.BAD_REQUEST, "Grant only " + client.scopes() + ".");
          }
          Table<Grant> given = tx.table(Grant.TABLE, Grant.class);
          given.put(grant);
          if (given.count(eq("client_id", client.id())) > client.seats()) {
            throw new HttpStatusException(HttpStatus.CONFLICT, "The client has no free seat.");
          }
        });
  }

  /** Varve has no joins, so one query finds the grants and one read fetches all their clients. */
  List<GrantedClient> list(UUID userId) {
    List<Grant> own = grants.query(where(eq("user_id", userId))).toList();
    var theirClients = clients.getAll(own.stream().map(Grant::clientId).toList());
    return IntStream.range(0, own.size())
        .mapToObj(i -> new GrantedClient(theirClients.get(i).orElseThrow(), own.get(i).scopes()))
        .toList();
  }

  void revoke(UUID userId, String clientId) {
    grants.delete(userId, clientId);
  }
}
