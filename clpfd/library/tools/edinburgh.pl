% Streams and files

%! see(+File)
%! tell(+File)
%! append(+File)
%  Makes File, or a stream, the current input or output. append/1 writes after what File already holds.
see(File) :- '$blaming'(see/1, ( '$named_or_opened'(File, read, Stream), set_input(Stream) )).
tell(File) :- '$blaming'(tell/1, ( '$named_or_opened'(File, write, Stream), set_output(Stream) )).
append(File) :- '$blaming'(append/1, ( '$named_or_opened'(File, append, Stream), set_output(Stream) )).

%! seeing(-Stream)
%! telling(-Stream)
%  As current_input/1 and current_output/1, but the standard streams are `user`.
seeing(Name) :- current_input(Stream), ( Stream == user_input -> Name = user ; Name = Stream ).
telling(Name) :- current_output(Stream), ( Stream == user_output -> Name = user ; Name = Stream ).

%! seen
%! told
%  Closes the current input or output, and goes back to the standard one.
seen :- current_input(Stream), close(Stream).
told :- current_output(Stream), close(Stream).
