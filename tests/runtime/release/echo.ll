; ModuleID = 'echo.bf'
source_filename = "echo.bf"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-unknown-linux-gnu"

@source.name = private unnamed_addr constant [8 x i8] c"echo.bf\00", align 1
@bfaot_program = dso_local constant { i32, i32, i64, i64, ptr, ptr } { i32 1, i32 1, i64 0, i64 66, ptr @source.name, ptr null }
@text = private unnamed_addr constant [2 x i8] c">\00", align 1
@bfaot_scans_8 = external dso_local global { ptr, ptr, ptr, ptr }

; Function Attrs: nounwind
define dso_local void @bfaot_main(ptr %origin) #0 {
entry:
  call void @bfaot_print(ptr nonnull @text, i64 1)
  %input = call i32 @bfaot_read()
  %cell2.L2C220 = call i32 @llvm.smax.i32(i32 %input, i32 0)
  %cell2.L2C2 = trunc i32 %cell2.L2C220 to i8
  %at2.L2C2 = getelementptr i8, ptr %origin, i64 2
  store i8 %cell2.L2C2, ptr %at2.L2C2, align 1
  %nonzero.not = icmp eq i8 %cell2.L2C2, 0
  br i1 %nonzero.not, label %end.L2C3, label %loop.L2C3

loop.L2C3:                                        ; preds = %entry, %loop.L2C3
  %pointer = phi ptr [ %at-2.L2C6, %loop.L2C3 ], [ %origin, %entry ]
  %input1 = call i32 @bfaot_read()
  %cell1.L2C521 = call i32 @llvm.smax.i32(i32 %input1, i32 0)
  %cell1.L2C5 = trunc i32 %cell1.L2C521 to i8
  %at1.L2C5 = getelementptr i8, ptr %pointer, i64 3
  store i8 %cell1.L2C5, ptr %at1.L2C5, align 1
  %again.not = icmp eq i8 %cell1.L2C5, 0
  %at-2.L2C6 = getelementptr i8, ptr %pointer, i64 1
  br i1 %again.not, label %end.L2C3, label %loop.L2C3

end.L2C3:                                         ; preds = %entry, %loop.L2C3
  %pointer4 = phi ptr [ %at-2.L2C6, %loop.L2C3 ], [ %origin, %entry ]
  %at0.L2C8 = getelementptr i8, ptr %pointer4, i64 1
  %cell0.L2C8 = load i8, ptr %at0.L2C8, align 1
  %stop = icmp eq i8 %cell0.L2C8, 0
  br i1 %stop, label %scan.end.L2C8, label %scan.L2C8

scan.L2C8:                                        ; preds = %end.L2C3
  %scan = load ptr, ptr getelementptr inbounds (i8, ptr @bfaot_scans_8, i64 8), align 8, !invariant.load !2
  %found5 = call ptr %scan(ptr %pointer4, i64 1, i64 0, i64 0) #1
  br label %scan.end.L2C8

scan.end.L2C8:                                    ; preds = %scan.L2C8, %end.L2C3
  %found = phi ptr [ %at0.L2C8, %end.L2C3 ], [ %found5, %scan.L2C8 ]
  %at1.L2C12 = getelementptr i8, ptr %found, i64 1
  call void @bfaot_dump(ptr %at1.L2C12, i32 2, i32 12)
  %cell0.L2C13 = load i8, ptr %at1.L2C12, align 1
  %nonzero6.not = icmp eq i8 %cell0.L2C13, 0
  br i1 %nonzero6.not, label %end.L2C13, label %loop.L2C13

loop.L2C13:                                       ; preds = %scan.end.L2C8, %loop.L2C13
  %pointer7 = phi ptr [ %at-1.L2C16, %loop.L2C13 ], [ %found, %scan.end.L2C8 ]
  %cell0.L2C13.1 = phi i8 [ %cell0.L2C16, %loop.L2C13 ], [ %cell0.L2C13, %scan.end.L2C8 ]
  %output = zext i8 %cell0.L2C13.1 to i32
  call void @bfaot_write(i32 %output)
  %at0.L2C16 = getelementptr i8, ptr %pointer7, i64 2
  %cell0.L2C16 = load i8, ptr %at0.L2C16, align 1
  %again8.not = icmp eq i8 %cell0.L2C16, 0
  %at-1.L2C16 = getelementptr i8, ptr %pointer7, i64 1
  br i1 %again8.not, label %end.L2C13, label %loop.L2C13

end.L2C13:                                        ; preds = %scan.end.L2C8, %loop.L2C13
  %pointer9 = phi ptr [ %at-1.L2C16, %loop.L2C13 ], [ %found, %scan.end.L2C8 ]
  %cell0.L2C18 = load i8, ptr %pointer9, align 1
  %stop11 = icmp eq i8 %cell0.L2C18, 0
  br i1 %stop11, label %scan.end.L2C18, label %scan.L2C18

scan.L2C18:                                       ; preds = %end.L2C13
  %marked = add i8 %cell0.L2C18, -1
  store i8 %marked, ptr %pointer9, align 1
  %next12 = getelementptr i8, ptr %pointer9, i64 -1
  %scan13 = load ptr, ptr getelementptr inbounds (i8, ptr @bfaot_scans_8, i64 24), align 8, !invariant.load !2
  %found14 = call ptr %scan13(ptr %next12, i64 1, i64 0, i64 255) #1
  br label %scan.end.L2C18

scan.end.L2C18:                                   ; preds = %scan.L2C18, %end.L2C13
  %found10 = phi ptr [ %pointer9, %end.L2C13 ], [ %found14, %scan.L2C18 ]
  %at0.L2C23 = getelementptr i8, ptr %found10, i64 1
  %cell0.L2C23 = load i8, ptr %at0.L2C23, align 1
  %nonzero15.not = icmp eq i8 %cell0.L2C23, 0
  br i1 %nonzero15.not, label %end.L2C23, label %loop.L2C23

loop.L2C23:                                       ; preds = %scan.end.L2C18, %loop.L2C23
  %pointer16 = phi ptr [ %at-1.L2C26, %loop.L2C23 ], [ %found10, %scan.end.L2C18 ]
  %cell0.L2C23.1 = phi i8 [ %cell0.L2C26, %loop.L2C23 ], [ %cell0.L2C23, %scan.end.L2C18 ]
  %output17 = zext i8 %cell0.L2C23.1 to i32
  call void @bfaot_write(i32 %output17)
  %at0.L2C26 = getelementptr i8, ptr %pointer16, i64 2
  %cell0.L2C26 = load i8, ptr %at0.L2C26, align 1
  %again18.not = icmp eq i8 %cell0.L2C26, 0
  %at-1.L2C26 = getelementptr i8, ptr %pointer16, i64 1
  br i1 %again18.not, label %end.L2C23, label %loop.L2C23

end.L2C23:                                        ; preds = %loop.L2C23, %scan.end.L2C18
  ret void
}

; Function Attrs: nounwind
declare dso_local void @bfaot_print(ptr, i64) #1

; Function Attrs: nounwind
declare dso_local i32 @bfaot_read() #1

; Function Attrs: nounwind
declare dso_local void @bfaot_dump(ptr, i32, i32) #1

; Function Attrs: nounwind
declare dso_local void @bfaot_write(i32) #1

; Function Attrs: nocallback nofree nosync nounwind speculatable willreturn memory(none)
declare i32 @llvm.smax.i32(i32, i32) #2

attributes #0 = { nounwind "no-builtins" "target-cpu"="x86-64" }
attributes #1 = { nounwind }
attributes #2 = { nocallback nofree nosync nounwind speculatable willreturn memory(none) }

!llvm.module.flags = !{!0, !1}

!0 = !{i32 8, !"PIC Level", i32 2}
!1 = !{i32 7, !"PIE Level", i32 2}
!2 = !{}
