package io.github.pyconvert.environment;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URL;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ResourceUtils;

/** The CPython of {@code org.bytedeco:cpython}, unpacked into the cache and made to run from there. */
final class PackagedPython {

    static final String FOLDER = "interpreters";

    private static final Log logger = LogFactory.getLog(PackagedPython.class);

    private static final String PACKAGE = "org/bytedeco/cpython/";
    private static final Pattern BUILD_PREFIX = Pattern.compile("['\"]prefix['\"]: ['\"]([^'\"]+)");
    private static final Pattern LIBPYTHON = Pattern.compile("(libpython.*\\.so)\\..*");

    private PackagedPython() {}

    /** Such as {@code linux-x86_64}. */
    static String classifier(Host host) {
        String architecture =
                System.getProperty("os.arch").replace("amd64", "x86_64").replace("aarch64", "arm64");
        return (host.isWindows() ? "windows" : host.isMac() ? "macosx" : "linux") + "-" + architecture;
    }

    /** The interpreter, or null if the class path has none for this platform. */
    static @Nullable Path find(Cache cache, Host host) throws IOException {
        ClassPathResource resource = new ClassPathResource(PACKAGE + classifier(host) + "/");
        if (!resource.exists()) {
            return null;
        }
        URL url = resource.getURL();
        if (ResourceUtils.isFileURL(url)) {
            logger.info("Passed over: the CPython in " + url + " is not in a jar.");
            return null;
        }
        return JarFolder.reading(
                url,
                folder -> new CacheEntry(cache, FOLDER + "/" + folder.key(), "the unpacked CPython")
                        .obtain(
                                build -> unpack(folder, build.resolve("python"), host),
                                build -> build.resolve(
                                        host.isWindows() ? "python/bin/python.exe" : "python/bin/python3")));
    }

    /** Returns the folder of programs. */
    private static Path unpack(JarFolder folder, Path prefix, Host host) throws IOException {
        logger.info("Unpacking CPython from the class path into " + prefix);
        folder.copyTo(prefix);
        if (!host.isWindows()) {
            for (Path program : list(prefix.resolve("bin"), "python*")) {
                Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
            for (Path library : list(prefix.resolve("lib"), "python3*")) {
                linkLibraries(prefix, library);
                relocate(prefix, library);
                provideCertificates(prefix, library);
            }
        }
        return prefix.resolve("bin");
    }

    /** A jar has no links. The linker looks in {@code lib}, and extension modules in the standard library's folder. */
    private static void linkLibraries(Path prefix, Path standardLibrary) throws IOException {
        for (Path library : list(prefix, "lib*.{so,so.*,dylib}")) {
            String name = library.getFileName().toString();
            for (Path link : List.of(
                    prefix.resolve("lib").resolve(name),
                    prefix.resolve("lib").resolve(LIBPYTHON.matcher(name).replaceFirst("$1")),
                    standardLibrary.resolve(name))) {
                if (!Files.exists(link)) {
                    Files.createSymbolicLink(
                            link, requireNonNull(link.getParent()).relativize(library));
                }
            }
        }
    }

    /** Compiling an extension goes by the folders that sysconfig recorded on the machine that built Python. */
    private static void relocate(Path prefix, Path standardLibrary) throws IOException {
        for (Path file : list(standardLibrary, "_sysconfigdata*.py")) {
            String text = Files.readString(file);
            Matcher built = BUILD_PREFIX.matcher(text);
            if (built.find()) {
                String literal = prefix.toString().replaceAll("[\\\\'\"]", "\\\\$0");
                Files.writeString(file, text.replace(built.group(1), literal));
            }
        }
    }

    /** It is {@code ssl} that imports the module, so that every venv and worker process has it with no setting. */
    private static void provideCertificates(Path prefix, Path standardLibrary) throws IOException {
        Files.writeString(standardLibrary.resolve("_ca_certificates.py"), Probe.script("certificates.py"));
        Files.writeString(standardLibrary.resolve("ssl.py"), "\nimport _ca_certificates\n", StandardOpenOption.APPEND);
        Files.writeString(Files.createDirectories(prefix.resolve("ssl")).resolve("jvm.pem"), trustedByJvm());
    }

    private static String trustedByJvm() {
        StringBuilder pem = new StringBuilder();
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init((KeyStore) null);
            for (TrustManager manager : factory.getTrustManagers()) {
                if (manager instanceof X509TrustManager x509) {
                    for (X509Certificate certificate : x509.getAcceptedIssuers()) {
                        pem.append("-----BEGIN CERTIFICATE-----\n")
                                .append(Base64.getMimeEncoder(64, new byte[] {'\n'})
                                        .encodeToString(certificate.getEncoded()))
                                .append("\n-----END CERTIFICATE-----\n");
                    }
                }
            }
        } catch (GeneralSecurityException ex) {
            logger.warn("The JVM's CA certificates cannot be read, so Python will have only the system's: " + ex);
        }
        return pem.toString();
    }

    private static List<Path> list(Path folder, String glob) throws IOException {
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> children = Files.newDirectoryStream(folder, glob)) {
            children.forEach(found::add);
        }
        return found;
    }
}
