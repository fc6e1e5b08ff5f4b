# Draws dynamics.svg from the two scans of docs/how-to/dynamics.md. Run it in the folder that holds them.
# Each row has d, a published z of the Ising model and its error, as in docs/background/results.md.
$published << END
2,2.1665,0.0012
3,2.0245,0.0015
END

set terminal svg size 900,380 font "Helvetica,Arial,sans-serif,14" background "white"
set output "dynamics.svg"
set multiplot layout 1,2
set grid
set ylabel "z"
set datafile separator comma
set style line 1 linewidth 2 linecolor rgb "#0072B2"
set style line 2 linewidth 2 pointtype 7 pointsize 0.7 linecolor rgb "#D55E00"
set style line 3 linewidth 2 dashtype 2 linecolor rgb "#009E73"

set title "The Ising model"
set xlabel "d"
plot [1.9:4] [2:*] "z-by-d.csv" using "d":"output_z" with lines linestyle 1 title "FrgGen, second order", \
    $published with yerrorbars linestyle 2 title "Monte Carlo"

set title "The O(N) model in d = 3"
set xlabel "N"
plot [0:20] [2:2.045] "z-by-n.csv" using "N":"output_z" with lines linestyle 1 title "FrgGen, second order", \
    $published every ::1 using (1):2:3 with yerrorbars linestyle 2 title "Monte Carlo", \
    [4:20] 2 + 4 / (3 * pi**2 * x) linestyle 3 title "First order in 1/N"
