"""What other programs and books call our parameters and designs, and what they cover that we do not.

The names are those of SAS, Stata, R, G*Power, PASS and nQuery, in lower case and without punctuation. They are only
ever suggested, and never accepted, since a name from elsewhere may differ in a detail.
"""

PARAMETERS = {
    ("delta", "difference", "f", "rho"): "d cohend cohensd dz es effect effectsize diff meandiff meandifference "
    "mudiff difference delta mean mu ma",
    ("sd",): "sigma stddev std stdev s sd1 sigma1 stddeviation standarddeviation sddiff",
    ("sd2",): "sigma2 stddev2 s2",
    ("alpha",): "siglevel significance significancelevel level a type1error typeierror",
    ("confidence",): "conflevel confidencelevel cl coverage",
    ("sides",): "tails tail sided side alternative onesided twosided",
    ("power", "assurance"): "power targetpower probwidth prwidth pwr",
    ("n",): "n1 npergroup nobs nobs1 samplesize size npairs pairs nper",
    ("n2", "n0"): "n0 n2 ncontrol nc nobs2",
    ("total",): "ntotal totaln totalsamplesize maxnumberofsubjects nfix",
    ("ratio", "allocation"): "ratio allocation nratio allocationratio allocationratioplanned groupweights kappa",
    ("dropout",): "attrition drop dropoutrate withdrawal wdprob",
    ("k", "groups"): "k groups ngroups arms narms treatments numberofgroups levels",
    ("means",): "groupmeans mus",
    ("f",): "cohenf cohensf",
    ("eta2",): "etasquared etasq partialeta2",
    ("p1",): "pi1 pa pt ptreatment proportion proportion1 prop1",
    ("p2", "p0"): "p0 p2 pi2 pc pcontrol refproportion nullproportion proportion2 prop2 thetah0",
    ("p",): "proportion prop",
    ("difference",): "proportiondiff rdiff riskdifference rd",
    ("risk_ratio",): "rr relativerisk rrisk",
    ("odds_ratio",): "or oratio odds",
    ("hazard_ratio",): "hr hratio",
    ("survival",): "s2 surv refsurvival",
    ("rho",): "r corr correlation ra",
    ("rho0",): "r0 nullcorr",
    ("margin",): "nimargin noninferiority noninferioritymargin nulldiff delta0",
    ("gmr",): "theta0 meanratio",
    ("lower",): "theta1 lowerlimit",
    ("upper",): "theta2 upperlimit",
    ("half_width",): "moe marginoferror precision",
    ("multiple_of",): "roundto nmultiple",
    ("block",): "blocksize",
}
"""Each group of names stands for the first of those parameters that a design has."""

DESIGNS = {
    "two-sample-t": "t ttest twosample twomeans twosamplemeans independentt unpairedt studentt powerttest pwrttest "
    "noninferiority superiority",
    "one-sample-t": "onesample onemean onesamplemeans",
    "paired-t": "paired pairedmeans matchedpairs",
    "welch-t": "welch satterthwaite unequalvariances",
    "anova": "oneway onewayanova ftest poweranovatest",
    "two-proportions": "proportions twosamplefreq fisher fisherexact powerproptest farringtonmanning",
    "binomial": "oneproportion onesamplefreq exactbinomial ahern",
    "logrank": "survival timetoevent twosamplesurvival cox exponential schoenfeld freedman",
    "correlation": "onecorr onecorrelation pearson pwrrtest",
    "equivalence": "tost",
    "bioequivalence": "be crossover samplentost",
    "repeated-t": "bonferroni",
    "max-contrast": "contrast contrasts williams",
    "simon": "twostage simontwostage ph2simon",
    "sequential-bounds": "groupsequential gsdesign obrienfleming pocock",
}

NOT_COVERED = (
    "ancova mmrm coprimary repeatedmeasures repeatedmeasuresanova rmanova twowayanova factorial manova cluster "
    "clusterrandomised clusterrandomized steppedwedge mcnemar wilcoxon mannwhitney signedrank signtest kruskalwallis "
    "ordinal chisquare chisq trend cochranarmitage cmh regression linearregression logistic logisticregression rates "
    "poisson negativebinomial vaccineefficacy meanratio mcpmod kappa icc roc auc spearman casecontrol"
)
"""These are well-known designs, so none of ours is offered for its likeness in spelling."""
