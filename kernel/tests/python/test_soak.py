"""Long and rough use over loopback: no reply is lost, and none is out of order."""

import random
import time
from collections import deque

import zmq
from driver import ENDLESS, EVEN, PATIENCE, Client, running_kernel, wait_until

MEGABYTE = 1 << 20


def run_numbered(client, numbers, window=20):
    """Sends a cell for each number, several at a time, and checks each answer as it comes."""
    waiting = deque()

    def check_oldest():
        request, number = waiting.popleft()
        assert client.result(request).outputs[-1]["data"]["text/plain"].strip() == str(number)

    for number in numbers:
        work = f'{EVEN}\ntrace(Even, "0110")\n' if number % 100 == 0 else 'w = "ab"^3\n'
        waiting.append((client.api.execute(f"{work}x = {number}; x"), number))
        if len(waiting) == window:
            check_oldest()
    while waiting:
        check_oldest()


def test_ten_thousand_cells_leave_memory_flat(kernel):
    run_numbered(kernel, range(2000))
    warm = kernel.process.memory_info().rss
    run_numbered(kernel, range(2000, 10_000))
    assert kernel.process.memory_info().rss - warm < MEGABYTE
    assert kernel.run("").reply["execution_count"] == 10_001


def test_several_clients_each_get_their_own_replies_and_every_broadcast(kernel):
    clients, chooser = [kernel, Client(kernel.manager), Client(kernel.manager)], random.Random(1)
    senders = [chooser.choice(clients) for _ in range(200)]
    sent = [(client, client.api.execute(str(number))) for number, client in enumerate(senders)]
    for client, request in sent:
        assert client.api.get_shell_msg(timeout=PATIENCE)["parent_header"]["msg_id"] == request

    def heard(client):
        results = []
        while len(results) < len(sent):
            message = client.api.get_iopub_msg(timeout=PATIENCE)
            if message["msg_type"] == "execute_result":
                results.append(int(message["content"]["data"]["text/plain"]))
        return results

    first, *others = map(heard, clients)
    assert sorted(first) == list(range(len(sent))) and others == [first, first]
    for client in clients[1:]:
        client.api.stop_channels()


def test_a_client_that_stops_reading_is_dropped_and_holds_up_nobody(kernel):
    with zmq.Context() as context, context.socket(zmq.SUB) as stalled:
        stalled.rcvhwm, stalled.rcvbuf, stalled.rcvtimeo = 1, 4096, PATIENCE * 1000
        stalled.subscribe(b"")
        stalled.connect(f"tcp://127.0.0.1:{kernel.manager.iopub_port}")
        assert b"iopub_welcome" in stalled.recv_multipart()[3]
        # Each cell is echoed to every subscriber.
        for number in range(100):
            assert kernel.run(f"{number} // {'x' * MEGABYTE}", store_history=False).text == str(number)
        # When it reads again, it reconnects and is welcomed afresh.
        assert any(b"iopub_welcome" in stalled.recv_multipart()[3] for _ in range(400))


def test_clients_that_vanish_leave_nothing_open(kernel):
    kernel.run("1")
    # The first client and the manager have five connections, not all of which need be up yet.
    descriptors = kernel.process.num_fds() + 5
    for number in range(20):
        client = Client(kernel.manager)
        client.await_broadcast(client.api.execute(f"x = {number}; {EVEN}"), "execute_input")
        client.api.stop_channels()
        assert kernel.run("x").text == str(number)
    wait_until(lambda: kernel.process.num_fds() <= descriptors)


def test_interrupts_at_random_moments(kernel):
    chooser = random.Random(2)
    for number in range(100):
        endless = chooser.random() < 0.5
        kernel.run(f"x = {number}")
        request = kernel.api.execute(ENDLESS if endless else EVEN, stop_on_error=False)
        # The two channels race, and an interrupt that overtakes its cell finds nothing to stop.
        if endless:
            kernel.await_broadcast(request, "execute_input")
        time.sleep(chooser.random() ** 3 * 0.05)
        interrupt = kernel.send("interrupt_request", {}, "control")
        assert kernel.api.get_control_msg(timeout=PATIENCE)["parent_header"]["msg_id"] == interrupt
        reply = kernel.result(request).reply
        assert reply.get("ename") in (["Interrupted"] if endless else ["Interrupted", None])
        assert kernel.run("x").text == str(number)


def test_restarts_at_random_moments():
    chooser = random.Random(3)
    with running_kernel() as kernel:
        for _ in range(15):
            client = Client(kernel.manager)
            assert client.run("x").reply["execution_count"] == 1
            run_numbered(client, range(1, 20))
            for _ in range(chooser.randrange(4)):
                client.api.execute(chooser.choice([ENDLESS, EVEN]))
            time.sleep(chooser.random() * 0.05)
            # Closed first, or ZeroMQ would deliver its unsent cells to the next kernel.
            client.api.shell_channel.socket.close(linger=0)
            # Likewise the interrupt that the manager sends before a restart.
            kernel.manager._control_socket.linger = 0
            kernel.manager.restart_kernel(now=chooser.random() < 0.5)
            client.api.stop_channels()
