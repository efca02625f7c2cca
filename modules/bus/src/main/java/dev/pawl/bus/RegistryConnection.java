package dev.pawl.bus;

import dev.pawl.codec.Json;
import dev.pawl.codec.Wire;
import dev.pawl.domain.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** HTTP to a schema registry, with basic authentication and TLS. Of several URLs, the first that answers is used. */
final class RegistryConnection {
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final int MAX_ANSWER_BYTES = 8 << 20;
    private static final int MESSAGE_SHOWN = 300;

    /**
     * What a registry said.
     *
     * @param registry its URL, without a login
     * @param json absent if the body is not JSON
     */
    record Answer(String registry, int status, @Nullable Object json) {
        @Nullable
        Object field(String name) {
            return json instanceof Map<?, ?> object ? object.get(name) : null;
        }

        BusException trouble(String what) {
            String message = Objects.toString(field("message"), "").replaceAll("\\p{Cc}+", " ");
            return new BusException("the schema registry at " + registry + " " + what + ": HTTP " + status
                    + (message.isEmpty() ? "" : ", " + message.substring(0, Math.min(message.length(), MESSAGE_SHOWN)))
                    + (status == 401 ? "; check " + Setting.REGISTRY_LOGIN.key() : ""));
        }
    }

    private final Config config;
    private final List<URI> urls;
    private final @Nullable SSLSocketFactory sockets;
    private volatile int current;

    RegistryConnection(Config config) {
        this.config = config;
        urls = Stream.of(config.get(Setting.REGISTRY_URL).split(",", -1))
                .map(url -> URI.create(url.strip()))
                .toList();
        sockets = sockets(config);
    }

    /** A POST of {@code body} as JSON, or with none a GET. Throws a {@link BusException} if no registry answers. */
    Answer call(String path, @Nullable Map<String, String> body) {
        int first = current;
        for (int tried = 1; ; tried++) {
            int index = (first + tried - 1) % urls.size();
            URI url = urls.get(index);
            String registry = url.toString().replaceFirst("//[^/]*@", "//").replaceFirst("/+$", "");
            try {
                Answer answer = call(registry, path, url.getUserInfo(), body);
                if (answer.status < 500 || tried == urls.size()) {
                    current = index;
                    return answer;
                }
            } catch (IOException e) {
                if (tried == urls.size()) {
                    throw new BusException(
                            "no answer from the schema registry at " + registry + ": " + config.explain(e));
                }
            }
        }
    }

    private Answer call(String registry, String path, @Nullable String userInfo, @Nullable Map<String, String> body)
            throws IOException {
        HttpURLConnection http =
                (HttpURLConnection) URI.create(registry + path).toURL().openConnection();
        if (http instanceof HttpsURLConnection https && sockets != null) {
            https.setSSLSocketFactory(sockets);
        }
        int timeout = Math.toIntExact(config.get(Setting.CONNECT_TIMEOUT).toMillis());
        http.setConnectTimeout(timeout);
        http.setReadTimeout(timeout);
        // The login must not follow a redirect to another host.
        http.setInstanceFollowRedirects(false);
        http.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
        config.given(Setting.REGISTRY_LOGIN)
                .or(() -> Optional.ofNullable(userInfo))
                .ifPresent(login -> http.setRequestProperty(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8))));
        if (body != null) {
            http.setRequestProperty("Content-Type", MEDIA_TYPE);
            http.setDoOutput(true);
            try (OutputStream out = http.getOutputStream()) {
                out.write(Wire.json(body));
            }
        }
        int status = http.getResponseCode();
        try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
            return new Answer(registry, status, in == null ? null : Json.tree(in.readNBytes(MAX_ANSWER_BYTES)));
        } catch (InvalidInputException notJson) {
            return new Answer(registry, status, null);
        }
    }

    /** Null if the JVM's own stores are to be used. */
    private static @Nullable SSLSocketFactory sockets(Config config) {
        Optional<Path> trusted = config.given(Setting.REGISTRY_TRUSTSTORE);
        Optional<Path> own = config.given(Setting.REGISTRY_KEYSTORE);
        if (trusted.isEmpty() && own.isEmpty()) {
            return null;
        }
        Setting<Path> reading = Setting.REGISTRY_TRUSTSTORE;
        try {
            TrustManager[] trust = null;
            if (trusted.isPresent()) {
                TrustManagerFactory factory =
                        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
                factory.init(trustStore(trusted.get(), password(config, Setting.REGISTRY_TRUSTSTORE_PASSWORD)));
                trust = factory.getTrustManagers();
            }
            reading = Setting.REGISTRY_KEYSTORE;
            KeyManager[] keys = null;
            if (own.isPresent()) {
                char[] password = password(config, Setting.REGISTRY_KEYSTORE_PASSWORD);
                KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
                factory.init(KeyStore.getInstance(own.get().toFile(), password), password);
                keys = factory.getKeyManagers();
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys, trust, null);
            return context.getSocketFactory();
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new InvalidInputException(reading.key(), "cannot be read as a key store: " + config.explain(e));
        }
    }

    /** From certificates in PEM, or a PKCS #12 or JKS store. */
    private static KeyStore trustStore(Path file, char @Nullable [] password)
            throws IOException, GeneralSecurityException {
        byte[] bytes = Files.readAllBytes(file);
        if (!new String(bytes, StandardCharsets.ISO_8859_1).contains("-----BEGIN CERTIFICATE-----")) {
            return KeyStore.getInstance(file.toFile(), password);
        }
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (Certificate certificate :
                CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(bytes))) {
            store.setCertificateEntry("authority-" + store.size(), certificate);
        }
        return store;
    }

    private static char @Nullable [] password(Config config, Setting<String> setting) {
        return config.given(setting).map(String::toCharArray).orElse(null);
    }
}
