"""Turn raw Ukrainian text into stressed words for a voice, a line at a time.

slovoform import stress -g uk
echo "Посилка важить до 5 кг." | python examples/text_to_voice.py
"""

import sys

import slovoform

uk = slovoform.load("uk")
try:
    for line in sys.stdin:
        # Numbers are spelt out first, so that their words are stressed too.
        spoken = uk.verbalize(line)
        print(uk.stress(spoken), end="", flush=True)
except slovoform.Error as error:
    sys.exit(str(error))
