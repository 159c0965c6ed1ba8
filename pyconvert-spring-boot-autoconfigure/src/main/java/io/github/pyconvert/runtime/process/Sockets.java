package io.github.pyconvert.runtime.process;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.util.FileSystemUtils;

/** The Unix socket that one process's threads connect to, in a folder that only the user can open, and their connections. */
final class Sockets {

    /** A socket's whole path may have about a hundred bytes. */
    private static final int LONGEST_FOLDER = 60;

    final Path folder;

    private final ServerSocketChannel server;
    private final Set<FramedSocket> open = ConcurrentHashMap.newKeySet();

    Sockets() throws IOException {
        String temporary = System.getProperty("java.io.tmpdir");
        folder = Files.createTempDirectory(
                Path.of(temporary.length() > LONGEST_FOLDER ? "/tmp" : temporary), "pyconvert-");
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            server.bind(UnixDomainSocketAddress.of(folder.resolve("socket")));
        } catch (IOException e) {
            hangUp();
            throw e;
        }
    }

    boolean isListening() {
        return server.isOpen();
    }

    /** @param busy whether it is worth large buffers */
    FramedSocket accept(boolean busy) throws IOException {
        Thread.interrupted();
        FramedSocket socket = new FramedSocket(server.accept(), busy);
        open.add(socket);
        if (!server.isOpen()) {
            socket.hangUp();
        }
        return socket;
    }

    void close(FramedSocket socket) {
        socket.close();
        open.remove(socket);
    }

    /**
     * Tells the other ends that no more will come. Whoever reads a connection still gets what has arrived, and then its
     * end, even if a child of the process holds it open.
     */
    void hangUp() {
        try {
            server.close();
        } catch (IOException ignored) {
            // It is as closed as it will get.
        }
        open.forEach(FramedSocket::hangUp);
        FileSystemUtils.deleteRecursively(folder.toFile());
    }
}
