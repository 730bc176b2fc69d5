"""Many visitors on loopback. They speak the browser's protocol, since 20 browsers would be the larger load."""

import asyncio
import random
import statistics
import time

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.measure import line
from tests import dashboard

PAGES = ("", "allowables", "estimators", "bounds", "sampling", "dependence", "model", "design")
VISITORS = 20
CHANGES = 2000
PAUSE = (2, 6)


async def _ask(socket, request, sliders):
    """Seconds to the end of the answer, and the errors in it."""
    start, errors = time.perf_counter(), []
    await socket.send(request.SerializeToString())
    while True:
        message = ForwardMsg.FromString(await socket.recv())
        element = message.delta.new_element
        if element.HasField("exception") or element.alert.icon == ":material/error:":
            errors.append(f"{request.rerun_script.page_name}: {element.exception.message or element.alert.body}")
        if element.HasField("slider"):
            sliders[element.slider.id] = list(element.slider.options)
        if message.WhichOneof("type") == "script_finished" and not message.script_finished:
            return time.perf_counter() - start, errors


async def _visitor(url, number, changes, pause, answers):
    rng = random.Random(number)
    sliders = {}
    request = BackMsg()
    request.rerun_script.page_name = PAGES[number % len(PAGES)]
    await asyncio.sleep(rng.uniform(0, pause[1]))
    address = url.replace("http", "ws") + "/_stcore/stream"
    async with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, ping_interval=None) as socket:
        await _ask(socket, request, sliders)
        for _ in range(changes):
            await asyncio.sleep(rng.uniform(*pause))
            del request.rerun_script.widget_states.widgets[:]
            moved = request.rerun_script.widget_states.widgets.add(id=rng.choice(list(sliders)))
            moved.string_array_value.data.append(rng.choice(sliders[moved.id]))
            answers.append(await _ask(socket, request, sliders))


async def _alone(url):
    answers = []
    for number in range(100, 100 + len(PAGES)):
        await _visitor(url, number, 15, (0, 0), answers)
    return answers


async def _together(url, server):
    answers, sizes = [], []
    crowd = asyncio.gather(*(_visitor(url, number, CHANGES // VISITORS, PAUSE, answers) for number in range(VISITORS)))
    while not crowd.done():
        sizes.append((len(answers), server.memory_info().rss / 2**20))
        await asyncio.sleep(1)
    await crowd
    return answers, sizes


def load():
    with dashboard.serving() as (url, _):
        lone = statistics.median(taken for taken, _ in asyncio.run(_alone(url)))
    with dashboard.serving() as (url, process):
        answers, sizes = asyncio.run(_together(url, psutil.Process(process.pid)))
    times = sorted(taken for taken, _ in answers)
    median, slow = statistics.median(times), times[len(times) * 19 // 20]
    detail = f"{1e3 * median:.0f} ms, {1e3 * lone:.0f} ms; 95% within {1e3 * slow:.0f} ms"
    line(f"{VISITORS} visitors: median answer over a lone one's", median / lone, detail, most=3)
    errors = [error for _, own in answers for error in own]
    line(f"Errors in {len(answers):,} changes", len(errors), " ".join(set(errors)), most=0, unit="")
    quarters = [max(size for done, size in sizes if done <= CHANGES * part / 4) for part in (1, 2, 3, 4)]
    line(
        "Server's peak memory",
        quarters[-1],
        "by quarter: " + ", ".join(f"{q:.0f}" for q in quarters),
        most=1500,
        unit=" MB",
    )
