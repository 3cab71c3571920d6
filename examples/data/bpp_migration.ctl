     seqfile = loci.txt
    Imapfile = imap.txt
     jobname = out

species&tree = 4  Alpha Beta Gamma Delta
                  4     4    4     4
               (((Alpha, Beta)S, Gamma)T, Delta)R;

   migration = 3
               Alpha Beta
               Beta Alpha
               Gamma S   * into the ancestor of Alpha and Beta
