"""The look of every chart, and the parts that several share. An analysis's own charts are in its folder."""
