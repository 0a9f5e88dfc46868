package example.identity;

import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Header;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.annotation.Status;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** Routes for a user who has signed in. */
@Controller("/me")
@ExecuteOn(TaskExecutors.BLOCKING)
class AccountController {
  /** A user, and how many of that user's sessions are live. */
  record Account(User user, long sessions) {}

  /** What a user wants to allow. */
  record GrantRequest(Set<Client.Scope> scopes) {
    GrantRequest {
      scopes = Set.copyOf(Objects.requireNonNull(scopes, "Give the scopes."));
    }
  }

  private final UserService users;
  private final SessionService sessions;
  private final GrantService grants;

  AccountController(UserService users, SessionService sessions, GrantService grants) {
    this.users = users;
    this.sessions = sessions;
    this.grants = grants;
  }

  @Get
  Optional<Account> account(@Header(defaultValue = "none") String authorization) {
    UUID id = sessions.require(authorization).userId();
    return users.find(id).map(user -> new Account(user, sessions.countLive(id)));
  }

  @Delete("/session")
  @Status(HttpStatus.NO_CONTENT)
  void signOut(@Header(defaultValue = "none") String authorization) {
    sessions.end(sessions.require(authorization));
  }

  @Get("/grants")
  List<GrantService.GrantedClient> grants(@Header(defaultValue = "none") String authorization) {
    return grants.list(sessions.require(authorization).userId());
  }

  @Put("/grants/{clientId}")
  @Status(HttpStatus.NO_CONTENT)
  void grant(
      @Header(defaultValue = "none") String authorization,
      String clientId,
      @Body GrantRequest wanted) {
    grants.give(new Grant(sessions.require(authorization).userId(), clientId, wanted.scopes()));
  }

  @Delete("/grants/{clientId}")
  @Status(HttpStatus.NO_CONTENT)
  void revoke(@Header(defaultValue = "none") String authorization, String clientId) {
    grants.revoke(sessions.require(authorization).userId(), clientId);
  }
}
