package io.github.pyconvert.runtime.wire;

/** A call of one Python function, being written. Its arguments are whatever is written before it is sent. */
public class Message extends PickleWriter {

    /** @param function as {@code module:qualname} */
    public Message(String function) {
        startTuple();
        text(function);
        startTuple();
    }

    /** Called when Python never got as far as using the arguments. */
    public void abandon() {}

    public final byte[] end() {
        endTuple();
        endTuple();
        return finish();
    }
}
