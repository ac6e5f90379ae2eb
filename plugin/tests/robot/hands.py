"""What a user does. Each generator yields to KiCad's event loop while it waits."""
import time

import wx

running = []  # the menu commands that have not returned


def until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        yield
    return result


def editor():
    return wx.FindWindowByName("PcbFrame")


def start():
    yield from until(lambda: editor() and editor().GetMenuBar() and editor().IsEnabled())
    yield from until(lambda: not any(isinstance(w, wx.Dialog) and w.IsShown()
                                     for w in wx.GetTopLevelWindows()))


def _items(menu):
    for item in menu.GetMenuItems():
        yield item
        if item.GetSubMenu():
            yield from _items(item.GetSubMenu())


def choose(label, wait=True):
    """Choose the first of the editor's menu items that starts with these words."""
    def find():
        return next((item for menu, _ in editor().GetMenuBar().GetMenus() for item in _items(menu)
                     if f"{item.GetItemLabelText()} ".startswith(label + " ")), None)

    def run():
        editor().ProcessCommand(item.GetId())
        running.pop()

    item = yield from until(find)
    item.GetMenu().UpdateUI()
    running.append(label)
    wx.CallAfter(run)
    yield from until(lambda: not (wait and running))


def dialog():
    return next((w for w in wx.GetTopLevelWindows() if w.GetName() == "siccgen" and w.IsShown()),
                None)


def control(name):
    return dialog().FindWindow(name)


def open_dialog():
    yield from choose("siccgen cavity resonator", wait=False)
    yield from until(dialog)
    yield from designed()


def designed():
    yield from until(lambda: control("Save spec…").IsEnabled())


def enter(key, text):
    entry = control(key)
    if isinstance(entry, wx.Choice):
        assert entry.SetStringSelection(text)
        entry.ProcessEvent(wx.CommandEvent(wx.wxEVT_CHOICE, entry.GetId()))
    else:
        entry.SetValue(text)


def press(label):
    """Press a button that closes the dialog."""
    button = control(label)
    assert button.IsEnabled(), control("messages").GetValue()
    wx.PostEvent(button, wx.CommandEvent(wx.wxEVT_BUTTON, button.GetId()))
    yield from until(lambda: not running)
