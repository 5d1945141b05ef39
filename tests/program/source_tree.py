"""Rules about the tree itself."""

import re
import unittest

from support import ROOT


class SourceTree(unittest.TestCase):
    def test_includes_follow_the_order_of_folders_in_the_manual(self):
        manual = (ROOT / "doc/architecture.md").read_text(encoding="utf-8")
        order = re.findall(r"^\| `([\w/]+)/` \|", manual, re.MULTILINE)
        order = [folder for folder in order if not folder.startswith("tests/")]
        files = [file for file in ROOT.glob("source/*/**/*") if file.is_file()]
        folders = {file: str(file.parent.relative_to(ROOT / "source")) for file in files}
        self.assertCountEqual(order, set(folders.values()))
        for file, own in folders.items():
            for folder in re.findall(r'#include "([\w/]+)/', file.read_text(encoding="utf-8")):
                self.assertLessEqual(order.index(folder), order.index(own), file)
                methods = {name.split("/")[0] for name in (own, folder)}
                self.assertLess(len(methods & {"differences", "elements", "layers"}), 2, file)

    def test_links_in_the_manual_lead_somewhere(self):
        for page in (ROOT / "README.md", *ROOT.glob("doc/*.md")):
            for target in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page}: {target}")
