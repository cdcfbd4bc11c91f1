"""Fails unless each Java snippet in the README and the library page stands in an example."""

import re
import sys
from pathlib import Path


def squeezed(text):
    return re.sub(r"\s+", " ", text).strip()


examples = [squeezed(file.read_text("utf-8")) for file in Path("examples").rglob("*.java")]
for page in ("README.md", "docs/library.md"):
    snippets = re.findall(r"```java\n(.*?)```", Path(page).read_text("utf-8"), re.DOTALL)
    if not snippets:
        sys.exit(f"{page} has no Java snippet")
    for snippet in snippets:
        if not any(squeezed(snippet) in example for example in examples):
            sys.exit(f"{page}: this snippet is in no example:\n{snippet}")
print("ok: the Java snippets are taken from the examples")
