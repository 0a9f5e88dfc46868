import static dev.varve.records.Filter.and;
import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gt;
import static dev.varve.records.Query.where;
import static dev.varve.schema.ColumnType.INT32;
import static dev.varve.schema.ColumnType.TEXT;
import static dev.varve.schema.ColumnType.TIMESTAMP;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.records.Pinned;
import dev.varve.records.Table;
import dev.varve.schema.Column;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * A corner of an identity service. One variable decides whether Varve runs inside it or elsewhere:
 *
 * <pre>
 * VARVE_URL=sqlite:identity.db java -cp 'app/target/lib/*' examples/Identity.java
 * VARVE_URL="grpc://127.0.0.1:7411?token=$(./varve token issue)" java -cp 'app/target/lib/*' examples/Identity.java
 * </pre>
 */
public class Identity {
  static final TableSchema APPS =
      TableSchema.builder("apps")
          .version(1)
          .column("id", TEXT)
          .column(Column.of("name", TEXT).notNull())
          .column(Column.of("seats", INT32).notNull())
          .primaryKey("id")
          .build();

  static final TableSchema GRANTS =
      TableSchema.builder("grants")
          .column("app_id", TEXT)
          .column("user", TEXT)
          .column(Column.of("expires_at", TIMESTAMP).notNull())
          .primaryKey("app_id", "user")
          .index(Index.of("by_user", "user", "expires_at"))
          .build();

  /** What the next release makes of the table, while this one still runs. */
  static final TableSchema NEXT_APPS = APPS.toBuilder().version(2).column("contact", TEXT).build();

  /** As `varve catalog codegen` would write it: pinned, so that it outlives compatible changes. */
  @Pinned("0xfff5a52f7e0a2e1a")
  public record App(String id, String name, int seats) {}

  public record Grant(String appId, String user, Instant expiresAt) {}

  public static void main(String[] args) {
    Map<String, String> env = System.getenv();
    try (Varve varve = Varve.open(env.getOrDefault("VARVE_URL", "sqlite:identity.db"))) {
      Tenant tenant = varve.tenant(env.getOrDefault("VARVE_TENANT", "default"));
      tenant.catalog().ensure(APPS);
      tenant.catalog().ensure(GRANTS);

      Table<App> apps = tenant.table("apps", App.class);
      apps.put(new App("wiki", "The wiki", 2));
      for (String user : List.of("u-1", "u-2", "u-3")) {
        System.out.println(
            user + (admit(tenant, "wiki", user) ? " is admitted" : " finds no seat"));
      }

      tenant
          .table("grants", Grant.class)
          .query(where(and(eq("user", "u-1"), gt("expires_at", Instant.now()))))
          .forEach(grant -> System.out.println(grant.user() + " may use " + grant.appId()));

      // The next release adds a column. This one's writes keep its values.
      tenant.catalog().ensure(NEXT_APPS);
      var next = tenant.table("apps");
      next.put(next.get("wiki").orElseThrow().with("contact", "ops@example.com"));
      apps.put(new App("wiki", "The handbook", 2));
      System.out.println(next.get("wiki").orElseThrow());
    }
  }

  /** The count is checked again at the commit, so two servers cannot give away the same seat. */
  static boolean admit(Tenant tenant, String appId, String user) {
    return tenant.fromTransaction(
        tx -> {
          App app = tx.table("apps", App.class).get(appId).orElseThrow();
          Table<Grant> grants = tx.table("grants", Grant.class);
          long others =
              grants
                  .query(where(eq("app_id", appId)))
                  .filter(grant -> !grant.user().equals(user))
                  .count();
          if (others >= app.seats()) {
            return false;
          }
          grants.put(new Grant(appId, user, Instant.now().plus(Duration.ofDays(30))));
          return true;
        });
  }
}
