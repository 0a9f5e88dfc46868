package example.identity;

import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Status;
import io.micronaut.http.exceptions.HttpStatusException;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.Optional;
import java.util.UUID;

/** Routes that register, sign in and lock users. Calls to Varve block, hence the executor. */
@Controller
@ExecuteOn(TaskExecutors.BLOCKING)
class UserController {
  /** What a user registers and signs in with. */
  record Credentials(String email, String password) {
    Credentials {
      if (email == null || !email.contains("@") || password == null || password.length() < 8) {
        throw new IllegalArgumentException(
            "Give an email, and a password of 8 characters or more.");
      }
    }
  }

  /** What to send as {@code Authorization: Bearer}. */
  record SessionToken(String token) {}

  private final UserService users;
  private final SessionService sessions;

  UserController(UserService users, SessionService sessions) {
    this.users = users;
    this.sessions = sessions;
  }

  @Post("/users")
  @Status(HttpStatus.CREATED)
  User register(@Body Credentials given) {
    return users.register(given.email(), given.password());
  }

  @Post("/users/{id}/lock")
  Optional<User> lock(UUID id) {
    return users.lock(id);
  }

  @Post("/sessions")
  @Status(HttpStatus.CREATED)
  SessionToken signIn(@Body Credentials given) {
    return users
        .authenticate(given.email(), given.password())
        .map(user -> new SessionToken(sessions.start(user.id())))
        .orElseThrow(
            () ->
                new HttpStatusException(
                    HttpStatus.UNAUTHORIZED, "Check the email and the password."));
  }
}
