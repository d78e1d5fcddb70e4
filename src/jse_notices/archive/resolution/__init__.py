"""Works out, from all the records, which events are in force and what needs a person."""
