"""A second plugin, which plays a scenario inside the PCB editor and then ends it."""
import os
import traceback

import wx

from . import scenarios


def step(scenario):
    try:
        next(scenario)
    except StopIteration:
        os.write(1, b"scenario passed\n")
        os._exit(0)
    except BaseException:
        windows = [w.GetTitle() for w in wx.GetTopLevelWindows() if w.IsShown()]
        os.write(1, f"{traceback.format_exc()}windows: {windows}\n".encode())
        os._exit(1)
    wx.CallLater(50, step, scenario)


wx.CallLater(500, step, getattr(scenarios, os.environ["SICCGEN_SCENARIO"])())
