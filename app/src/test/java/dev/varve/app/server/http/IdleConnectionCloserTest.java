package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class IdleConnectionCloserTest {
  private final EmbeddedChannel connection =
      new EmbeddedChannel(new HttpServerCodec(), new IdleConnectionCloser.Timer(60));

  private void sayAndWait(String text, int seconds) {
    connection.writeInbound(Unpooled.copiedBuffer(text, US_ASCII));
    connection.advanceTimeBy(seconds, TimeUnit.SECONDS);
    connection.runPendingTasks();
  }

  @Test
  void tricklingHeadersDoesNotKeepAConnection() {
    sayAndWait("GET / HTTP/1.1\r\nX: ", 35);
    assertThat(connection.isOpen()).isTrue();
    sayAndWait("x", 35);
    assertThat(connection.isOpen()).isFalse();
  }

  @Test
  void tricklingARefusedBodyDoesNotKeepAConnection() {
    sayAndWait("POST / HTTP/1.1\r\nContent-Length: 1000\r\n\r\n", 1);
    connection.writeOutbound(
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.UNAUTHORIZED));
    sayAndWait("x", 35);
    assertThat(connection.isOpen()).isTrue();
    sayAndWait("x", 35);
    assertThat(connection.isOpen()).isFalse();
  }

  @Test
  void aClientMayWaitForItsAnswerHoweverLongThatTakes() {
    sayAndWait("GET / HTTP/1.1\r\n\r\n", 600);
    assertThat(connection.isOpen()).isTrue();
    connection.writeOutbound(
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK));
    sayAndWait("", 61);
    assertThat(connection.isOpen()).isFalse();
  }
}
