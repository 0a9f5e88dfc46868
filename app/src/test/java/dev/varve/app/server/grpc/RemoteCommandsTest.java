package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.records.Query;
import java.nio.file.Path;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --server} and {@code --token}. */
class RemoteCommandsTest {
  @TempDir Path home;
  GrpcServer server;
  InProcessCli remote;

  @BeforeEach
  void serve() {
    server = GrpcServer.inMemory(home);
    server.store().tenants().create("acme");
    remote = server.cli(home, "acme");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void commandsWorkOnTheTokensTenant() {
    remote.input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
    remote.input(SampleSchemas.NOTES_WITH_STARS).ok("catalog", "ensure", "-", "--note", "stars");
    remote
        .input("id,body,stars\na,first,3\nb,second,\n")
        .ok("record", "put", "--table", "notes", "-");

    assertThat(remote.ok("record", "query", "--table", "notes", "--json").each("stars"))
        .containsExactly("3", "null");
    assertThat(remote.ok("catalog", "history", "--table", "notes", "--json").each("note"))
        .containsExactly("null", "stars");
    assertThat(remote.ok("catalog", "diff", "--table", "notes").out()).contains("stars");
    remote.ok("record", "delete", "--table", "notes", "a");
    remote.ok("ledger", "verify");
    assertThat(server.store().tenant("acme").table("notes").query(Query.all())).hasSize(1);
    assertThat(home.resolve("varve.db")).doesNotExist();
  }

  @Test
  void anotherTenantAndTheAdminsCallsAreRefused() {
    assertThat(remote.refused("catalog", "list", "--tenant", "default"))
        .contains("the token is for tenant acme");
    assertThat(remote.refused("tenant", "create", "other")).contains("tenants:write");
    assertThat(remote.refused("catalog", "list", "--token", "nonsense")).contains("token");

    InProcessCli admin = server.cli(home, "");
    admin.ok("tenant", "create", "other");
    assertThat(admin.ok("tenant", "list", "--json").out().lines()).hasSize(3);
  }

  @Test
  void aServicesUrlWorksWhereAStoresDoesExceptForLocalCommands() {
    InProcessCli cli = new InProcessCli(home).env("VARVE_STORE", server.url());

    cli.ok("catalog", "list", "--token", server.token("acme"));
    assertThat(cli.refused("catalog", "list", "--token", "")).contains("no token was given");
    assertThat(cli.refused("token", "issue")).contains("it is a service");
  }

  @Test
  void aUrlThatIsNoServersIsRefusedWithoutItsToken() {
    assertThat(remote.refused("catalog", "list", "--server", "sqlite:x.db")).contains("grpc://");
    assertThat(remote.refused("catalog", "list", "--server", server.url() + "?token=secret&x=1"))
        .contains("takes only")
        .doesNotContain("secret");
  }
}
