# Draws docs/images/distance.svg. Run it from the top folder: gnuplot docs/images/distance.gp
# Each row has N, the order, the stationary nu and eta with Wetterich's regulator, and the published nu and eta of docs/background/results.md.
$values << END
1 2 0.627792 0.045003 0.629971 0.036298
1 4 0.630260 0.034544 0.629971 0.036298
1 6 0.630355 0.035811 0.629971 0.036298
1 8 0.628975 0.037878 0.629971 0.036298


2 2 0.666854 0.047418 0.67169 0.03810
2 4 0.672628 0.036007 0.67169 0.03810
2 6 0.672303 0.037874 0.67169 0.03810


3 2 0.704705 0.047052 0.71164 0.03784
3 4 0.712843 0.035621 0.71164 0.03784
3 6 0.712299 0.037708 0.71164 0.03784
END

set terminal svg size 900,380 font "Helvetica,Arial,sans-serif,14" background "white"
set output "docs/images/distance.svg"
set multiplot layout 1,2
set logscale y
set format y "10^{%T}"
set grid
set xtics 2
set xlabel "order in derivatives"
set key top right
colours = "#0072B2 #D55E00 #009E73"
do for [c = 3:4] {
    set title sprintf("Distance of %s from the published value", word("ν η", c - 2))
    plot [1.5:8.5] [1e-4:2e-2] for [n = 1:3] $values index n - 1 using 2:(abs(column(c) - column(c + 2))) \
        with linespoints linewidth 2 pointtype 3 + 2 * n linecolor rgb word(colours, n) title sprintf("N = %d", n)
}
