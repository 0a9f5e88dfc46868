package dev.varve.app.server.http;

import dev.varve.app.input.events.DiscardRequests;
import dev.varve.app.input.events.EventSplitter;
import dev.varve.app.json.EventJsonMapper;
import dev.varve.app.json.JsonMap;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.encoding.internal.JsonObject;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.VarveLimits;
import dev.varve.paging.Page;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.rollout.PendingTable;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.ArrayList;
import java.util.List;

/** Events, and those of them that are parked. */
@Controller("/v1")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class EventRoutes {
  private final RequestAuthorizer authorizer;

  EventRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Post("/events")
  HttpResponse<byte[]> apply(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.EVENTS_WRITE);
    List<Event> events = new ArrayList<>();
    EventSplitter texts =
        new EventSplitter(
            (event, line) -> {
              // One more than the limit is enough to be refused.
              if (events.size() <= VarveLimits.TRANSACTION_WRITES) {
                events.add(event);
              }
            });
    texts.read(tenantRequest.body());
    texts.finish();
    return Replies.page(
        Page.of(tenantRequest.tenant().events().apply(events), null), EventJsonMapper::result);
  }

  @Get("/pending")
  HttpResponse<byte[]> pending(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.EVENTS_READ, "table");
    String only = tenantRequest.target().text("table");
    List<PendingTable> tables =
        tenantRequest.tenant().events().pending().stream()
            .filter(table -> only == null || table.table().equals(only))
            .toList();
    return Replies.page(Page.of(tables, null), EventJsonMapper::table);
  }

  @Get("/pending/events")
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.EVENTS_READ, "table", "cursor");
    RequestTarget target = tenantRequest.target();
    return Replies.page(
        tenantRequest.tenant().events().page(target.text("table"), target.text("cursor")),
        EventJsonMapper::pending);
  }

  @Post("/pending/replay")
  HttpResponse<byte[]> replay(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.EVENTS_WRITE, "table");
    return Replies.ok(
        EventJsonMapper.replay(
            tenantRequest.tenant().events().replay(tenantRequest.target().text("table"))));
  }

  @Post("/pending/discard")
  HttpResponse<byte[]> discard(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.EVENTS_DISCARD);
    Discard which = tenantRequest.body(EventRoutes::which);
    return Replies.ok(JsonMap.of("discarded", tenantRequest.tenant().events().discard(which)));
  }

  private static Discard which(String json) {
    JsonObject body =
        JsonObject.of(JsonReader.parse(json), "the body", "ids", "table", "expired", "all", "note");
    return DiscardRequests.of(
        body.texts("ids"),
        body.flag("expired"),
        body.flag("all"),
        body.optionalText("table"),
        body.optionalText("note"));
  }
}
