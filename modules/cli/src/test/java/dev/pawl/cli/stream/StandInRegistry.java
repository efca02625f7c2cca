package dev.pawl.cli.stream;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.pawl.bus.Config;
import dev.pawl.bus.Setting;
import dev.pawl.codec.Json;
import dev.pawl.codec.Wire;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;

/** The few calls of a schema registry that Pawl makes, on loopback, behind a password and TLS in both directions. */
final class StandInRegistry implements AutoCloseable {
    static final String LOGIN = "pawl:tumbler-Spring7";
    private static final String STORE_PASSWORD = "ratchetWheel42";

    /** What a GET of each path gives. */
    final Map<String, Map<String, Object>> schemas = new ConcurrentHashMap<>();

    final Map<String, Integer> subjects = new ConcurrentHashMap<>();

    /** If not zero, every call gets this status and a proxy's page. */
    volatile int outage;

    private final AtomicInteger lastId = new AtomicInteger(100);
    private final Path keys;
    private final Path certificate;
    private final HttpsServer server;

    StandInRegistry(Path folder) throws Exception {
        keys = folder.resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        ExternalProgram.run(
                "",
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-keystore",
                keys.toString(),
                "-storepass",
                STORE_PASSWORD);
        KeyStore store = KeyStore.getInstance(keys.toFile(), STORE_PASSWORD.toCharArray());
        certificate = Files.writeString(
                folder.resolve("registry.pem"),
                "-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(store.getCertificate("mykey").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(store, STORE_PASSWORD.toCharArray());
        TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(store);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
        server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls) {
            @Override
            public void configure(HttpsParameters connection) {
                SSLParameters parameters = tls.getDefaultSSLParameters();
                parameters.setNeedClientAuth(true);
                connection.setSSLParameters(parameters);
            }
        });
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return "https://127.0.0.1:" + server.getAddress().getPort();
    }

    /** With all that it takes to be let in. */
    Config admit(Config config) {
        return config.with(Setting.REGISTRY_URL, url())
                .with(Setting.REGISTRY_LOGIN, LOGIN)
                .with(Setting.REGISTRY_TRUSTSTORE, certificate)
                .with(Setting.REGISTRY_KEYSTORE, keys)
                .with(Setting.REGISTRY_KEYSTORE_PASSWORD, STORE_PASSWORD);
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange call) throws IOException {
        String path = call.getRequestURI().getPath();
        byte[] body = call.getRequestBody().readAllBytes();
        String login = "Basic " + Base64.getEncoder().encodeToString(LOGIN.getBytes(StandardCharsets.UTF_8));
        if (outage != 0) {
            reply(call, outage, "<html>no upstream</html>");
        } else if (!login.equals(call.getRequestHeaders().getFirst("Authorization"))) {
            reply(call, 401, Map.of("error_code", 401, "message", "Unauthorized"));
        } else if (call.getRequestMethod().equals("POST") && Json.tree(body) instanceof Map<?, ?> posted) {
            int id = subjects.computeIfAbsent(
                    path.replaceAll("^/subjects/|/versions$", ""), subject -> lastId.incrementAndGet());
            schemas.put("/schemas/ids/" + id, Map.of("schema", posted.get("schema")));
            reply(call, 200, Map.of("id", id));
        } else if (schemas.containsKey(path)) {
            reply(call, 200, schemas.get(path));
        } else {
            reply(call, 404, Map.of("error_code", 40403, "message", "Schema not found"));
        }
    }

    private static void reply(HttpExchange call, int status, Object value) throws IOException {
        byte[] body = value instanceof String page ? page.getBytes(StandardCharsets.UTF_8) : Wire.json(value);
        try (call) {
            call.sendResponseHeaders(status, body.length);
            call.getResponseBody().write(body);
        }
    }
}
