"""The electrodes of the papers' caps, under their names in the 10-05 system."""

MONTAGE = "spherical_1005"

_NAMES = {
    8: "Fz Cz P3 Pz P4 PO7 Oz PO8",  # the P300 speller
    9: "F3 Fz F4 C3 Cz C4 P3 Pz P4",  # Dias
    15: "FC3 FC1 FCz FC2 FC4 C3 C1 Cz C2 C4 CP3 CP1 CPz CP2 CP4",  # Ortega: a 3 × 5 grid
    # Majkowski and Lan, in BioSemi's order
    32: """Fp1 AF3 F7 F3 FC1 FC5 T7 C3 CP1 CP5 P7 P3 Pz PO3 O1 Oz O2 PO4 P4 P8 CP6 CP2 C4 T8 FC6
        FC2 F4 F8 AF4 Fp2 Fz Cz""",
    # PhysioNet
    64: """FC5 FC3 FC1 FCz FC2 FC4 FC6 C5 C3 C1 Cz C2 C4 C6 CP5 CP3 CP1 CPz CP2 CP4 CP6 Fp1 Fpz Fp2
        AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FT8 T7 T8 T9 T10 TP7 TP8 P7 P5 P3 P1 Pz
        P2 P4 P6 P8 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz""",
    # Yu
    118: """Fp1 AFp1 Fpz AFp2 Fp2 AF7 AF3 AF4 AF8 AFF5h AFF1h AFF2h AFF6h F7 F5 F3 F1 Fz F2 F4
        F6 F8 FFT7h FFC5h FFC3h FFC1h FFC2h FFC4h FFC6h FFT8h FT9 FT7 FC5 FC3 FC1 FCz FC2 FC4
        FC6 FT8 FT10 FTT7h FCC5h FCC3h FCC1h FCC2h FCC4h FCC6h FTT8h T7 C5 C3 C1 Cz C2 C4 C6 T8
        TTP7h CCP5h CCP3h CCP1h CCP2h CCP4h CCP6h TTP8h TP9 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8
        TP10 TPP7h CPP5h CPP3h CPP1h CPP2h CPP4h CPP6h TPP8h P9 P7 P5 P3 P1 Pz P2 P4 P6 P8 P10
        PPO7h PPO5h PPO1h PPO2h PPO6h PPO8h PO7 PO3 PO1 POz PO2 PO4 PO8 POO1 POO2 O1 Oz O2 OI1h
        OI2h I1 I2""",
}
LAYOUTS = {size: tuple(names.split()) for size, names in _NAMES.items()}
