package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.events.Discards;
import dev.varve.app.events.EventTexts;
import dev.varve.app.json.EventShapes;
import dev.varve.app.json.Shape;
import dev.varve.encoding.internal.JsonObject;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.Limits;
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
  private final Gate gate;

  EventRoutes(Gate gate) {
    this.gate = gate;
  }

  @Post("/events")
  HttpResponse<byte[]> apply(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.EVENTS_WRITE);
    List<Event> events = new ArrayList<>();
    EventTexts texts =
        new EventTexts(
            (event, line) -> {
              // One more than the limit is enough to be refused.
              if (events.size() <= Limits.TRANSACTION_WRITES) {
                events.add(event);
              }
            });
    texts.read(call.body());
    texts.finish();
    return Replies.page(Page.of(call.tenant().events().apply(events), null), EventShapes::result);
  }

  @Get("/pending")
  HttpResponse<byte[]> pending(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.EVENTS_READ, "table");
    String only = call.target().text("table");
    List<PendingTable> tables =
        call.tenant().events().pending().stream()
            .filter(table -> only == null || table.table().equals(only))
            .toList();
    return Replies.page(Page.of(tables, null), EventShapes::table);
  }

  @Get("/pending/events")
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.EVENTS_READ, "table", "cursor");
    Target target = call.target();
    return Replies.page(
        call.tenant().events().page(target.text("table"), target.text("cursor")),
        EventShapes::pending);
  }

  @Post("/pending/replay")
  HttpResponse<byte[]> replay(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.EVENTS_WRITE, "table");
    return Replies.ok(
        EventShapes.replay(call.tenant().events().replay(call.target().text("table"))));
  }

  @Post("/pending/discard")
  HttpResponse<byte[]> discard(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.EVENTS_DISCARD);
    Discard which = call.body(EventRoutes::which);
    return Replies.ok(Shape.of("discarded", call.tenant().events().discard(which)));
  }

  private static Discard which(String json) {
    JsonObject body =
        JsonObject.of(JsonReader.parse(json), "the body", "ids", "table", "expired", "all", "note");
    return Discards.of(
        body.texts("ids"),
        body.flag("expired"),
        body.flag("all"),
        body.optionalText("table"),
        body.optionalText("note"));
  }
}
