package example.identity;

import static dev.varve.records.Filter.eq;
import static dev.varve.records.Query.where;

import dev.varve.Tenant;
import dev.varve.records.Table;
import dev.varve.records.Update;
import io.micronaut.context.annotation.Value;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/** Registers, finds and locks users. */
@Singleton
class UserService {
  private final Tenant tenant;
  private final Table<User> users;
  private final int hashRounds;

  UserService(Tenant tenant, @Value("${identity.hash-rounds:600000}") int hashRounds) {
    this.tenant = tenant;
    this.users = tenant.table(User.TABLE, User.class);
    this.hashRounds = hashRounds;
  }

  /** The unique index refuses an address that is taken, with {@code already_exists}. */
  User register(String email, String password) {
    User user =
        new User(
            UUID.randomUUID(),
            email.toLowerCase(Locale.ROOT),
            PasswordHash.of(password, hashRounds),
            User.Status.ACTIVE,
            0,
            Optional.empty());
    users.insert(user);
    return user;
  }

  Optional<User> find(UUID id) {
    return users.get(id);
  }

  Optional<User> authenticate(String email, String password) {
    return users
        .query(where(eq("email", email.toLowerCase(Locale.ROOT))))
        .findFirst()
        .filter(user -> user.status() == User.Status.ACTIVE && user.password().matches(password));
  }

  /** Locks the user and ends every session, both or neither. */
  Optional<User> lock(UUID id) {
    return tenant.fromTransaction(
        tx -> {
          tx.table(Session.TABLE).deleteWhere(eq("user_id", id));
          return tx.table(User.TABLE, User.class)
              .update(Update.set("status", User.Status.LOCKED), id);
        });
  }
}
