package dev.bitloom.internal.parquet;

import dev.bitloom.internal.file.FileErrors;
import dev.hardwood.InputFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** A file read by position and not mapped, so that closing it frees it at once. Threads may share it. */
final class ChannelInput implements InputFile {
    private static final int PIECE = 1 << 20;

    private final Path path;
    private final FileChannel channel;
    private final long size;

    ChannelInput(Path path) throws IOException {
        this.path = path;
        size = Files.size(path);
        channel = FileChannel.open(path);
    }

    @Override
    public void open() {
        // The constructor has opened it.
    }

    @Override
    public ByteBuffer readRange(long position, int length) throws IOException {
        Objects.checkFromIndexSize(position, length, size);
        ByteBuffer buffer = ByteBuffer.allocate(length);
        while (buffer.position() < length) {
            // In pieces, because a channel stages each read in a native buffer of its size.
            buffer.limit((int) Math.min(length, (long) buffer.position() + PIECE));
            if (channel.read(buffer, position + buffer.position()) < 0) {
                throw new EOFException("the file shrank while it was being read");
            }
        }
        return buffer.flip();
    }

    @Override
    public long length() {
        return size;
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw FileErrors.reading(path, e);
        }
    }
}
